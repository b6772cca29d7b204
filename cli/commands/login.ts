import { text } from "node:stream/consumers";
import { z } from "zod";
import { JiglineError } from "../../core/errors/error.ts";
import { type CommandIo, defineCommand } from "../command.ts";
import { table } from "../output/table.ts";
import { profileName, withConnection } from "../server/connection.ts";
import { pickProfile, readProfiles, writeProfiles } from "../server/profiles.ts";

const shownProfile = z.object({ name: z.string(), url: z.string(), email: z.string() });

async function askForKey(io: CommandIo): Promise<string> {
  if (process.env.JIGLINE_API_KEY) return process.env.JIGLINE_API_KEY;
  if (!process.stdin.isTTY) return text(process.stdin);
  if (io.surface !== "terminal") return "";
  const { password } = await import("@clack/prompts");
  const answer = await password({ message: "API key (make one in the dashboard, under Settings, API keys)" });
  if (typeof answer !== "string") throw new JiglineError("cancelled", "You are not logged in.");
  return answer;
}

const login = defineCommand({
  name: "login",
  summary: "Save a server and an API key as a profile",
  example: "jigline login http://127.0.0.1:3000 --profile lab",
  effect: "local",
  terminalOnly: true,
  input: z.object({
    url: z.string().describe("The dashboard's address"),
    key: z.string().optional().describe("The API key; else JIGLINE_API_KEY, standard input, or a prompt"),
    profile: profileName.default("default").describe("The name to save it under"),
  }),
  positionals: ["url"],
  output: shownProfile,
  async run({ url: written, key: given, profile: name }, io) {
    const key = (given ?? (await askForKey(io))).trim();
    if (!/^[\x21-\x7e]+$/.test(key)) {
      throw new JiglineError("invalid_argument", "An API key is needed: one word, with no spaces.", {
        argument: "--key",
        suggestion: "Make one in the dashboard, under Settings, API keys.",
      });
    }
    const shown = await withConnection({ url: written, key }, async ({ client, url }) => {
      return { name, url, email: (await client.account.get()).user.email };
    });
    const others = (await readProfiles(io.dataFolder)).profiles.filter((each) => each.name !== name);
    await writeProfiles(io.dataFolder, { current: name, profiles: [...others, { ...shown, key }] });
    return shown;
  },
  print: ({ name, url, email }) => `Logged in to ${url} as ${email}. The current profile is "${name}".`,
});

const logout = defineCommand({
  name: "logout",
  summary: "Forget a profile and its key",
  example: "jigline logout --profile lab",
  effect: "local",
  terminalOnly: true,
  input: z.object({ profile: profileName.optional().describe("The profile; default: the current one") }),
  output: shownProfile,
  async run({ profile }, { dataFolder }) {
    const saved = await readProfiles(dataFolder);
    const gone = pickProfile(saved, profile);
    // Another profile does not become current unasked: the next command would go to another server.
    const current = saved.current === gone.name ? undefined : saved.current;
    await writeProfiles(dataFolder, { current, profiles: saved.profiles.filter((each) => each !== gone) });
    return shownProfile.parse(gone);
  },
  print: ({ name, url }) => `Forgot the profile "${name}". Its key works until it is revoked at ${url}.`,
});

const list = defineCommand({
  name: "profiles list",
  summary: "List the saved logins",
  example: "jigline profiles list",
  effect: "read-only",
  input: z.object({}),
  output: z.object({ data: z.array(shownProfile.extend({ current: z.boolean() })) }),
  async run(_, { dataFolder }) {
    const { current, profiles } = await readProfiles(dataFolder);
    return { data: profiles.map((each) => ({ ...shownProfile.parse(each), current: each.name === current })) };
  },
  print: ({ data }) =>
    table(
      data,
      {
        Profile: (each) => each.name,
        Server: (each) => each.url,
        As: (each) => each.email,
        Current: (each) => each.current,
      },
      'No profiles yet. Run "jigline login URL".',
    ),
});

const use = defineCommand({
  name: "profiles use",
  summary: "Make a profile the current one",
  example: "jigline profiles use lab",
  effect: "local",
  terminalOnly: true,
  input: z.object({ profile: profileName.describe("The profile") }),
  positionals: ["profile"],
  output: shownProfile,
  async run({ profile }, { dataFolder }) {
    const saved = await readProfiles(dataFolder);
    const chosen = pickProfile(saved, profile);
    await writeProfiles(dataFolder, { ...saved, current: chosen.name });
    return shownProfile.parse(chosen);
  },
  print: ({ name, url }) => `The current profile is "${name}", at ${url}.`,
});

export const commands = [login, logout, list, use];
