import type { Command } from "./command.ts";

/** Every command, by its first word. A module is loaded only when its word is used. */
export const TABLE: Record<string, () => Promise<{ commands: Command[] }>> = {
  init: () => import("./commands/init.ts"),
  demo: () => import("./commands/demo.ts"),
  station: () => import("./commands/station.ts"),
  check: () => import("./commands/check.ts"),
  types: () => import("./commands/check.ts"),
  serve: () => import("./commands/serve.ts"),
  admin: () => import("./commands/admin.ts"),
  import: () => import("./commands/import.ts"),
  export: () => import("./commands/export.ts"),
  backup: () => import("./commands/backup.ts"),
  restore: () => import("./commands/backup.ts"),
  run: () => import("./commands/run.ts"),
  replay: () => import("./commands/replay.ts"),
  report: () => import("./commands/report.ts"),
  decode: () => import("./commands/codec.ts"),
  encode: () => import("./commands/codec.ts"),
  login: () => import("./commands/login.ts"),
  logout: () => import("./commands/login.ts"),
  profiles: () => import("./commands/login.ts"),
  procedures: () => import("./commands/procedures.ts"),
  runs: () => import("./commands/runs.ts"),
  units: () => import("./commands/units.ts"),
  yield: () => import("./commands/analytics.ts"),
  capability: () => import("./commands/analytics.ts"),
  stations: () => import("./commands/stations.ts"),
  deploy: () => import("./commands/deploy.ts"),
  deployments: () => import("./commands/deployments.ts"),
  rollouts: () => import("./commands/rollouts.ts"),
  repository: () => import("./commands/repository.ts"),
  doctor: () => import("./commands/doctor.ts"),
  completion: async () => ({ commands: [(await import("./commands/completion.ts")).completionCommand(loadCommands)] }),
};

/** The commands that start with `word`, or all of them where it names none. */
export async function loadCommands(word?: string): Promise<Command[]> {
  const own = word !== undefined && Object.hasOwn(TABLE, word) ? TABLE[word] : undefined;
  const modules = await Promise.all((own ? [own] : Object.values(TABLE)).map((load) => load()));
  // Several words may share one module.
  return [...new Set(modules.flatMap((module) => module.commands))];
}
