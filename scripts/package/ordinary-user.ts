import { execFileSync } from "node:child_process";
import path from "node:path";
import { type RunningCommand, startProgram } from "../../e2e/support/command.ts";
import { type Files, scratchFolder } from "../../e2e/support/scratch.ts";

const NOBODY = 65534;
const IDENTITY = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined;

export function giveToUser(folder: string): string {
  if (IDENTITY) execFileSync("chown", ["-R", `${NOBODY}:${NOBODY}`, folder]);
  return folder;
}

export function userFolder(files?: Files): string {
  return giveToUser(scratchFolder(files));
}

/** Someone who is not root, with an empty home folder and the given Node first on their PATH. */
export class OrdinaryUser {
  constructor(
    private readonly home: string,
    readonly node: string,
  ) {}

  start(file: string, args: string[], cwd: string): RunningCommand {
    // `npm run` passes its own settings and this checkout's tools on to its children. A new user has neither.
    const inherited = Object.keys(process.env).filter((name) => /^(npm_|XDG_|JIGLINE_|DATABASE_URL)/.test(name));
    const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => !folder.includes("node_modules"));
    const env = {
      ...process.env,
      ...Object.fromEntries(inherited.map((name) => [name, undefined])),
      HOME: this.home,
      PATH: [path.dirname(this.node), ...folders].join(path.delimiter),
    };
    return startProgram(file, args, { cwd, env, ...IDENTITY });
  }

  async run(file: string, args: string[], cwd: string): Promise<string> {
    const command = this.start(file, args, cwd);
    const { code, stdout } = await command.finished;
    if (code !== 0) throw new Error(`${file} ${args.join(" ")} exited with ${code}:\n${command.output().slice(-4000)}`);
    return stdout;
  }
}
