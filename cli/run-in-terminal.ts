import { JiglineError } from "../core/errors/error.ts";
import type { Command } from "./command.ts";
import { inert } from "./output/paint.ts";
import { progressBar } from "./output/progress-bar.ts";
import { type GlobalFlags, terminalIo } from "./terminal-io.ts";

async function confirmFirst(command: Command, input: Record<string, unknown>, flags: GlobalFlags): Promise<void> {
  const targets = (command.positionals ?? []).flatMap((key) => input[key] ?? []);
  const what = inert(`${command.summary.replace(/\.$/, "")}${targets.length > 0 ? `: ${targets.join(" ")}` : ""}`);
  if (flags.json || !process.stdin.isTTY || !process.stdout.isTTY) {
    throw new JiglineError("confirmation_needed", `"jigline ${command.name}" needs a confirmation. ${what}.`, {
      argument: "--yes",
      suggestion: "Add --yes to go ahead without being asked.",
    });
  }
  const { confirm } = await import("@clack/prompts");
  const answer = await confirm({ message: `${what}. Go ahead?`, initialValue: false });
  if (answer !== true) throw new JiglineError("cancelled", "Nothing was changed.");
}

/** Runs a command whose input is already checked, prints its output and gives its exit code. */
export async function runInTerminal(
  command: Command,
  input: Record<string, unknown>,
  flags: GlobalFlags & { yes?: boolean },
): Promise<number> {
  if (command.effect === "destructive" && !flags.yes) await confirmFirst(command, input, flags);
  const bar = progressBar(process.stderr);
  const output = await command.run(input, terminalIo(flags, bar)).finally(bar.clear);
  const json = command.streams ? undefined : JSON.stringify(output, null, process.stdout.isTTY ? 2 : undefined);
  const text = flags.json ? json : command.print?.(output);
  if (text) process.stdout.write(text.endsWith("\n") ? text : `${text}\n`);
  return command.exitCode?.(output) ?? 0;
}
