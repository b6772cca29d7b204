import fs from "node:fs";
import path from "node:path";
import { isJiglineError, JiglineError } from "../../../core/errors/error.ts";
import { runProgram } from "../../../procedure/run-program.ts";
import type { ServerContext } from "../../context.ts";
import type { Procedure } from "../../database/generated/client.ts";
import { transportOf } from "./address.ts";
import { type Credential, masked, readCredential, spellingsOf } from "./credential.ts";

// Git hands these two to a shell. They are fixed text, and what varies reaches them as variables.
const ANSWER_WITH_LOGIN = `!f() { printf 'username=%s\\npassword=%s\\n' "$REMOTE_USER" "$REMOTE_PASSWORD"; }; f`;
const SSH =
  'ssh -o BatchMode=yes -o ConnectTimeout=15 -o StrictHostKeyChecking=accept-new -o "UserKnownHostsFile=\\"$KNOWN_HOSTS\\""';
const SSH_WITH_KEY = `${SSH} -o IdentitiesOnly=yes -i "$REMOTE_KEY"`;

export type RepositoryColumns = Pick<Procedure, "repository_url" | "repository_credential">;

export interface Remote {
  url: string;
  credential: Credential | undefined;
  knownHosts: string;
}

export function noRepository(): JiglineError {
  return new JiglineError("no_repository", "The procedure has no repository.", {
    suggestion: "Set its repository_url, or upload a working tree with `jigline deploy`.",
  });
}

export function remoteOf({ secrets, folder }: ServerContext, columns: RepositoryColumns): Remote {
  const { repository_url: url, repository_credential: stored } = columns;
  if (!url) throw noRepository();
  const credential = stored ? readCredential(secrets.decrypt(stored)) : undefined;
  return { url, credential, knownHosts: path.resolve(folder, "known_hosts") };
}

/** The credential is on no command line, and a redirect to another host does not receive it. */
async function accessTo({ url, credential, knownHosts }: Remote, keyFile: string) {
  const transport = transportOf(url);
  const env = {
    GIT_ALLOW_PROTOCOL: transport === "http" ? "http:https" : transport,
    GIT_TERMINAL_PROMPT: "0",
    GIT_ASKPASS: "",
    GIT_SSH_COMMAND: credential?.kind === "ssh_key" ? SSH_WITH_KEY : SSH,
    KNOWN_HOSTS: knownHosts,
    REMOTE_KEY: keyFile,
  };
  // The empty helper keeps the server account's own logins out of it.
  const config = ["-c", "credential.helper="];
  if (credential?.kind === "ssh_key") await fs.promises.writeFile(keyFile, credential.key, { mode: 0o600 });
  if (credential?.kind !== "token" || !transport.startsWith("http")) return { env, config };
  return {
    env: { ...env, REMOTE_USER: credential.user, REMOTE_PASSWORD: credential.password },
    config: [...config, "-c", `credential.${new URL(url).origin}.helper=${ANSWER_WITH_LOGIN}`],
  };
}

export interface GitPlace {
  workspace: string;
  signal: AbortSignal;
}

/** Runs a git command that talks to the remote. The address and `operands` come after the end of its options. */
export async function askRemote(remote: Remote, command: string[], operands: string[], place: GitPlace) {
  const { workspace, signal } = place;
  const keyFile = path.join(workspace, "ssh-key");
  try {
    const { env, config } = await accessTo(remote, keyFile);
    // The settings of a repository that happens to hold the data folder are not ours.
    const alone = { ...env, GIT_CEILING_DIRECTORIES: path.dirname(workspace) };
    const args = [...config, ...command, "--end-of-options", remote.url, ...operands];
    return await runProgram("git", args, { cwd: workspace, signal, env: alone });
  } catch (error) {
    if (!isJiglineError(error, "program_failed")) throw error;
    const why = masked(error.message, spellingsOf(remote.credential));
    throw new JiglineError("repository_unreachable", `Git could not read the repository: ${why}`, {
      suggestion: error.suggestion ?? "Check its address and credential in the procedure's repository settings.",
    });
  } finally {
    await fs.promises.rm(keyFile, { force: true });
  }
}
