import type { CodeList } from "./code-list.ts";

export const WORKER_CODES = {
  python_unavailable: { status: 400, meaning: "The procedure needs Python 3.10 or later, and none could be started." },
  compile_failed: { status: 400, meaning: "A TypeScript phase or plug, or a file that it imports, does not compile." },
  worker_failed: { meaning: "The process that runs phases or holds a plug could not be started." },
} as const satisfies CodeList;
