import type { Path } from "../problems.ts";
import type { Entry, Requirement } from "../procedure.ts";
import type { Columns } from "./template.ts";

/** An entry before its key is made unique and its `after` is worked out. */
export interface Draft {
  entry: Entry;
  path: Path;
  /** What `depends_on` may call it: its key, and that of the `for_each` that made it. */
  names: string[];
  hasWrittenKey: boolean;
  /** Undefined where it goes by list order. */
  dependsOn?: string[];
  enabled: boolean;
  /** A group's setup, phases and teardown. For a generator, its template. */
  lists: Draft[][];
}

/** What an entry takes from the groups around it. It is plain JSON, since a generator's template keeps it. */
export interface Inherited {
  depth: number;
  /** Undefined where the entry may choose, which is at the top of setup and teardown. */
  scope?: Entry["scope"];
  timeout_ms?: number;
  tags: string[];
  fail_on: string[];
  requirements: Requirement[];
  uses: string[];
  row?: unknown;
  columns?: Columns;
  /** A `for_each` around it has no rows yet, so its placeholders stay as they are. */
  awaitsRows?: boolean;
}

export const enabledEntries = (drafts: Draft[]): Entry[] =>
  drafts.filter((draft) => draft.enabled).map((draft) => draft.entry);
