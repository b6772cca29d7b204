import type { Target } from "./target.ts";

/** `cases` is what one round tries, which is about a second's work. */
export const TARGETS: Record<string, { cases: number; open(): Promise<Target> }> = {
  procedure: { cases: 120, open: async () => (await import("./targets/procedure.ts")).procedureTarget() },
  journal: { cases: 200, open: async () => (await import("./targets/journal.ts")).journalTarget() },
  codec: { cases: 1500, open: async () => (await import("./targets/codec.ts")).codecTarget() },
  protodef: { cases: 500, open: async () => (await import("./targets/protodef.ts")).protodefTarget() },
  binpack: { cases: 300, open: async () => (await import("./targets/binpack.ts")).binpackTarget() },
  hart: { cases: 500, open: async () => (await import("./targets/hart.ts")).hartTarget() },
  framing: { cases: 500, open: async () => (await import("./targets/framing.ts")).framingTarget() },
  imports: { cases: 80, open: async () => (await import("./targets/imports.ts")).importsTarget() },
  artifact: { cases: 80, open: async () => (await import("./targets/artifact.ts")).artifactTarget() },
  sockets: { cases: 250, open: async () => (await import("./targets/sockets.ts")).socketsTarget() },
};
