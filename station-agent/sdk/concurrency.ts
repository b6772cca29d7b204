import { cancellable } from "./scope.ts";

type Branch = (signal: AbortSignal) => unknown;
type Results<Branches extends Branch[]> = { [Index in keyof Branches]: Awaited<ReturnType<Branches[Index]>> };

/** Runs the functions together. The first to return or throw decides, and the rest are cancelled. */
export function firstOf<Branches extends [Branch, ...Branch[]]>(
  ...branches: Branches
): Promise<Results<Branches>[number]> {
  return together(branches, (running) => Promise.race(running)) as Promise<Results<Branches>[number]>;
}

/** Runs the functions together and gives their results in order. If one throws, the rest are cancelled. */
export function allOf<Branches extends Branch[]>(...branches: Branches): Promise<Results<Branches>> {
  return together(branches, (running) => Promise.all(running)) as Promise<Results<Branches>>;
}

async function together(branches: Branch[], join: (running: Promise<unknown>[]) => Promise<unknown>): Promise<unknown> {
  if (branches.some((branch) => typeof branch !== "function")) {
    throw new TypeError(
      "Give functions, such as () => dmm.read(). A promise has already started, and cannot be cancelled.",
    );
  }
  const cancel = new AbortController();
  try {
    return await join(branches.map((branch) => cancellable(cancel, branch)));
  } finally {
    cancel.abort();
  }
}
