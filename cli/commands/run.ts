import { type Command, defineCommand } from "../command.ts";
import { runInput, runOutput } from "../run/input.ts";

export const commands: Command[] = [
  defineCommand({
    name: "run",
    summary: "Run a procedure here, with no server or database",
    example: "jigline run my-test --serial SN-0001 --part PCB-1 --record runs.json",
    effect: "hardware",
    input: runInput,
    positionals: ["path"],
    output: runOutput,
    streams: true,
    effectsOf: async (input, io) => (await import("../run/prepare.ts")).effectsOfRun(input, io),
    async run(input, io) {
      if (input.watch) return (await import("../run/watch.ts")).watchProcedure(input, io);
      return (await import("../run/run-procedure.ts")).runProcedure(input, io);
    },
    print: ({ counts }) => {
      const runs = Object.values(counts).reduce((sum, count) => sum + count, 0);
      const tally = Object.entries(counts).map(([outcome, count]) => `${count} ${outcome}`);
      return runs > 1 ? `${runs} runs: ${tally.join(", ")}` : "";
    },
    exitCode: (output) => output.exit_code,
  }),
];
