import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { parametersOf } from "../../cli/parameters.ts";
import { loadCommands, TABLE } from "../../cli/table.ts";
import { JIGLINE_BIN, runJigline, startProgram } from "../support/command.ts";
import { lacks } from "../support/peers.ts";
import { scratchFolder } from "../support/scratch.ts";

const commands = await loadCommands();

test("no command is written twice, and each is found by its first word", async () => {
  const names = commands.map(({ name }) => name);
  expect(names).toEqual([...new Set(names)]);
  expect(new Set(names.map((name) => name.split(" ")[0]))).toEqual(new Set(Object.keys(TABLE)));
  for (const name of names) expect((await loadCommands(name.split(" ")[0])).map((each) => each.name)).toContain(name);
});

test.each(commands)("$name has help for every flag, and an example that uses only its own", (command) => {
  const parameters = parametersOf(command);
  expect(parameters.filter(({ description }) => description === "").map(({ key }) => key)).toEqual([]);
  expect(command.example).toContain(`jigline ${command.name}`);
  const known = [...parameters.map(({ spelling }) => spelling), "--data", "--json", "--yes"];
  for (const flag of command.example.match(/(?<= )--[a-z-]+/g) ?? []) expect(known).toContain(flag);
});

test("help names every command, and a command's help shows its flags and example", async () => {
  const [root, run] = await Promise.all([runJigline(["--help"]), runJigline(["runs", "list", "--help"])]);
  for (const word of Object.keys(TABLE)) expect(root.stdout).toMatch(new RegExp(`^  ${word} `, "m"));
  expect(run.code).toBe(0);
  expect(run.stdout).toMatch(/--outcome[\s\S]*PASS[\s\S]*Example:\n {2}jigline runs list/);
});

test("llms.txt has an entry for every command", async () => {
  const { stdout } = await runJigline(["--llms-txt"]);
  expect(stdout).toMatch(/^# Jigline\n\n> /);
  for (const { name } of commands) expect(stdout).toContain(`### jigline ${name}\n`);
});

test("a mistyped command or flag is refused with the nearest word and no stack", async () => {
  const [command, flag] = await Promise.all([runJigline(["chek"]), runJigline(["run", "--seriall", "1"])]);
  expect(command).toMatchObject({ code: 2, stdout: "" });
  expect(command.stderr).toBe("Error [invalid_argument]: Unknown command 'chek'.\n  Did you mean check?\n");
  expect(flag.code).toBe(2);
  expect(flag.stderr).toContain("Did you mean --serial?");
});

test("under --json an error is JSON that names the flag and its rule", async () => {
  const { code, stdout } = await runJigline(["--json", "runs", "list", "--limit", "many"]);
  expect(code).toBe(2);
  expect(JSON.parse(stdout)).toMatchObject({ code: "invalid_argument", argument: "--limit", constraint: "a number" });
});

describe("completion", () => {
  async function scriptFor(shell) {
    const file = path.join(scratchFolder(), "script");
    fs.writeFileSync(file, (await runJigline(["completion", shell])).stdout);
    return file;
  }

  const CASES = [
    ["jigline doc", "doctor"],
    ["jigline runs li", "list"],
    ["jigline run some/path --plug", "--plug-tags"],
    ["jigline init x --language py", "python"],
  ];

  test("works in bash", async () => {
    const asks = CASES.map(
      ([line]) => `COMP_WORDS=(${line}); COMP_CWORD=$((\${#COMP_WORDS[@]} - 1)); _jigline; echo "\${COMPREPLY[*]}"`,
    );
    const { stdout } = await startProgram("bash", ["-c", `source ${await scriptFor("bash")}; ${asks.join(";")}`])
      .finished;
    expect(stdout.trim().split("\n")).toEqual(CASES.map(([, word]) => word));
  });

  test.skipIf(lacks("fish"))("works in fish", async () => {
    const asks = CASES.map(([line]) => `complete -C '${line}' | cut -f1`);
    const script = `source ${await scriptFor("fish")}; ${asks.join(";")}`;
    const { stdout } = await startProgram("fish", ["--no-config", "-c", script]).finished;
    expect(stdout.trim().split("\n")).toEqual(CASES.map(([, word]) => word));
  });

  test.skipIf(lacks("zsh") || lacks("socat"))("works in zsh, on a real terminal", async () => {
    const setUp = `autoload compinit; compinit -u -D; source ${await scriptFor("zsh")}
      jigline() { echo "got:$*;" }; PS1='ready> '`;
    const env = { ZDOTDIR: scratchFolder({ ".zshrc": setUp }), TERM: "xterm" };
    const zsh = startProgram("socat", ["-", "EXEC:zsh -d -i,pty,setsid,ctty,stderr"], { env });
    try {
      await zsh.waitFor(/ready> /);
      for (const [line, word] of CASES) {
        zsh.child.stdin.write(`${line}\t\r`);
        await expect.poll(zsh.output).toMatch(new RegExp(`got:[^;]*${word};`));
      }
    } finally {
      await zsh.stop();
    }
  });
});

test("--mcp-install prints an entry that needs neither PATH nor a working folder", async () => {
  const { stdout } = await runJigline(["--mcp-install", "--allow-hardware"]);
  const entry = { command: process.execPath, args: [JIGLINE_BIN, "--mcp", "--allow-hardware"] };
  expect(JSON.parse(stdout)).toEqual({ mcpServers: { jigline: entry } });
});
