import { z } from "zod";
import type { Client } from "../../core/api/client.ts";
import { repositoryDetail, repositoryOperations } from "../../core/api/repositories.ts";
import { platform } from "../../core/deployments/platforms.ts";
import { facts } from "../output/table.ts";
import { findProcedureId } from "../server/find.ts";
import { defineServerCommand } from "../server/server-command.ts";

const procedure = z.string().min(1).describe("The procedure's name or id");

const settings = repositoryDetail.extend({
  url: z.string().nullable(),
  production_branch: z.string().nullable(),
  excluded_branches: z.array(z.string()),
  auto_push: z.boolean(),
  root: z.string().nullable(),
  entry: z.string().nullable(),
});

async function readSettings(client: Client, id: string): Promise<z.output<typeof settings>> {
  const found = await client.procedures.get({ id });
  return {
    ...(await client.repositories.get({ id })),
    url: found.repository_url,
    production_branch: found.productionBranch,
    excluded_branches: found.excludedBranchPatterns,
    auto_push: found.autoPushEnabled,
    root: found.rootDirectory,
    entry: found.entryPoint,
  };
}

function printSettings(found: z.output<typeof settings>): string {
  return facts({
    Address: found.url,
    Credential: found.credential,
    "Production branch": found.production_branch,
    "Excluded branches": found.excluded_branches.join(" "),
    "Auto-push": found.auto_push ? "on" : "off",
    "Root folder": found.root,
    Entry: found.entry,
    Webhook: found.webhook_provider,
    "Poll every": found.poll_seconds && `${found.poll_seconds} s`,
    Platform: found.target_platform,
    Python: found.target_python,
    Trouble: found.sync_error,
  });
}

async function readCredentialFile(file: string): Promise<string> {
  const { readBytes } = await import("../../procedure/files/read-bytes.ts");
  const { decodeText } = await import("../../procedure/files/decode-text.ts");
  return (await decodeText(readBytes(file), { name: file })).text;
}

const get = defineServerCommand({
  name: "repository get",
  summary: "Show a procedure's repository settings",
  example: 'jigline repository get "Power board"',
  effect: "read-only",
  input: z.object({ procedure }),
  positionals: ["procedure"],
  output: settings,
  run: async (input, { client }) => readSettings(client, await findProcedureId(client, input.procedure)),
  print: printSettings,
});

const set = defineServerCommand({
  name: "repository set",
  summary: "Connect a procedure to a git repository, or change how it is built",
  example: 'jigline repository set "Power board" --url https://git.example.com/hw/board.git --poll 60',
  effect: "production",
  terminalOnly: true,
  input: z.object({
    procedure,
    url: z.string().optional().describe("An HTTPS or SSH address"),
    credential_file: z.string().optional().describe("A file that holds a token, USER:PASSWORD or an SSH private key"),
    branch: z.string().optional().describe("The production branch"),
    exclude: z.array(z.string()).optional().describe("Branches that are not built, such as docs/*"),
    auto_push: z.enum(["on", "off"]).optional().describe("Whether production builds go to the stations by themselves"),
    root: z.string().optional().describe("The repository's folder that is shipped"),
    entry: z.string().optional().describe("The procedure's folder or file within that"),
    poll: z.int().min(0).optional().describe("Seconds between looks for a push; 0 for never"),
    platform: platform.optional().describe("The stations' platform"),
    python: z.string().optional().describe("The stations' Python, such as 3.12"),
  }),
  positionals: ["procedure"],
  output: settings,
  async run(input, { client }) {
    const id = await findProcedureId(client, input.procedure);
    const credential = input.credential_file && (await readCredentialFile(input.credential_file));
    await client.procedures.update({
      id,
      repository_url: input.url,
      productionBranch: input.branch,
      excludedBranchPatterns: input.exclude?.filter(Boolean),
      autoPushEnabled: input.auto_push && input.auto_push === "on",
      rootDirectory: input.root,
      entryPoint: input.entry,
    });
    const poll_seconds = input.poll === 0 ? null : input.poll;
    const target = { target_platform: input.platform, target_python: input.python };
    await client.repositories.update({ id, credential, poll_seconds, ...target });
    return readSettings(client, id);
  },
  print: printSettings,
});

const webhook = defineServerCommand({
  name: "repository webhook",
  summary: "Make the address and secret for a push webhook, replacing any earlier secret",
  example: 'jigline repository webhook "Power board" github',
  effect: "production",
  terminalOnly: true,
  input: z.object({ procedure, provider: z.enum(["github", "gitlab"]).describe("The git host") }),
  positionals: ["procedure", "provider"],
  output: repositoryOperations["repositories.create_webhook"].output,
  run: async ({ procedure: name, provider }, { client }) =>
    client.repositories.create_webhook({ id: await findProcedureId(client, name), provider }),
  print: ({ url, secret }) => `Add a webhook for push events with:\n${facts({ URL: url, Secret: secret })}`,
});

export const commands = [get, set, webhook];
