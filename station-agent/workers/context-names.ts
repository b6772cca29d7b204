/** Members of a phase's context that no plug or phase can hide. */
export const FIXED_MEMBERS: ReadonlySet<string> = new Set([
  "phase",
  "run",
  "unit",
  "measurements",
  "ui",
  "log",
  "attach",
]);

/** Members that give way to a plug or a finished phase with the same key. */
export const YIELDING_MEMBERS: readonly string[] = ["step", "tasks", "parameters", "row", "signal"];

/** The plug that a parameter names. Plug keys are unique whatever their case. */
export function plugKeyOf(name: string, plugKeys: readonly string[]): string | undefined {
  const wanted = name.toLowerCase();
  return FIXED_MEMBERS.has(name) ? undefined : plugKeys.find((key) => key.toLowerCase() === wanted);
}
