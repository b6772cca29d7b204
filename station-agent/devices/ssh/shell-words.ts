import { misuse } from "../device-error.ts";

export type ShellWord = string | number;

/** One word for a POSIX shell, whatever it contains. */
export function quoteShell(word: ShellWord): string {
  if (typeof word !== "string" && typeof word !== "number") throw misuse(`An argument is ${String(word)}, not text.`);
  const text = String(word);
  if (text.includes("\0")) throw misuse("An argument cannot contain a zero byte.");
  return /^[\w@%+:,./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

export function commandLine(command: readonly ShellWord[]): string {
  if (!Array.isArray(command) || command.length === 0) {
    throw misuse('A command is a list of words, such as ["uname", "-a"].', "For a line of shell, use shell.");
  }
  return command.map(quoteShell).join(" ");
}
