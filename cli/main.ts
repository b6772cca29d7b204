import { buildProgram } from "./program.ts";
import { loadCommands, TABLE } from "./table.ts";

const args = process.argv.slice(2);
const word = args.find((arg, index) => !arg.startsWith("-") && args[index - 1] !== "--data");

async function main(): Promise<number> {
  if (word === undefined && args.some((arg) => /^--(mcp|mcp-install|llms-txt)$/.test(arg))) {
    const { runForAgents } = await import("./for-agents.ts");
    await runForAgents(args);
    return 0;
  }
  let exitCode = 0;
  const program = buildProgram(await loadCommands(word), (code) => {
    exitCode = code;
  });
  await program.parseAsync(args.length > 0 ? args : ["--help"], { from: "user" });
  return exitCode;
}

// A reader that goes away, as `| head` does, must not end a run before its teardown.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

const exitCode = await main().catch(async (error: unknown) => {
  const { reportFailure } = await import("./report-failure.ts");
  return reportFailure(error, word !== undefined && word in TABLE ? word : undefined, args.includes("--json"));
});
// Exiting outright keeps an open stdin or a stray handle from holding the process, so pipes are drained first.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
process.exit(exitCode);
