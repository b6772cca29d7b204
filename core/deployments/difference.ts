import { z } from "zod";
import { type LimitSet, limitSet, limitSubject, type Manifest, type Outline } from "./manifest.ts";

const change = z.enum(["added", "removed", "changed"]);

export const limitChange = limitSubject.extend({ change, before: limitSet.nullable(), after: limitSet.nullable() });
export type LimitChange = z.output<typeof limitChange>;

export const difference = z.object({
  settings: z.array(z.string()).describe("The top-level keys that differ, such as plugs or parameters."),
  phases: z.array(z.object({ change, key: z.string(), name: z.string(), aspects: z.array(z.string()) })),
  limits: z.array(limitChange),
  files: z.array(z.object({ change, path: z.string(), size: z.int() })),
});
export type Difference = z.output<typeof difference>;

interface Changed<Item> {
  change: z.output<typeof change>;
  before?: Item;
  after?: Item;
  /** The newer of the two. */
  item: Item;
}

function changesBetween<Item>(
  [olds, news]: [readonly Item[], readonly Item[]],
  identityOf: (item: Item) => string,
  differs: (before: Item, after: Item) => boolean,
): Changed<Item>[] {
  const unmatched = new Map(olds.map((item) => [identityOf(item), item]));
  const changes: Changed<Item>[] = [];
  for (const after of news) {
    const before = unmatched.get(identityOf(after));
    unmatched.delete(identityOf(after));
    if (!before) changes.push({ change: "added", after, item: after });
    else if (differs(before, after)) changes.push({ change: "changed", before, after, item: after });
  }
  for (const before of unmatched.values()) changes.push({ change: "removed", before, item: before });
  return changes;
}

function differingKeys(before: Record<string, string>, after: Record<string, string>): string[] {
  return Object.keys({ ...before, ...after }).filter((key) => before[key] !== after[key]);
}

function phaseChanges(before: Outline["phases"], after: Outline["phases"]): Difference["phases"] {
  const differs = (one: (typeof after)[number], other: typeof one) =>
    differingKeys(one.aspects, other.aspects).length > 0;
  return changesBetween([before, after], ({ key }) => key, differs).map(({ change, item, ...pair }) => ({
    change,
    key: item.key,
    name: item.name,
    aspects: pair.before && pair.after ? differingKeys(pair.before.aspects, pair.after.aspects) : [],
  }));
}

function limitsOnly(limits: LimitSet | undefined): LimitSet | null {
  return limits ? limitSet.parse(limits) : null;
}

function limitChanges(before: Outline["limits"], after: Outline["limits"]): LimitChange[] {
  const changes = changesBetween(
    [before, after],
    ({ phase_key, key, axis, aggregation }) => JSON.stringify([phase_key, key, axis, aggregation]),
    (one, other) => JSON.stringify(limitsOnly(one)) !== JSON.stringify(limitsOnly(other)),
  );
  return changes.map(({ change, item, ...pair }) => ({
    ...limitSubject.parse(item),
    change,
    before: limitsOnly(pair.before),
    after: limitsOnly(pair.after),
  }));
}

/** With nothing to compare against, all of `after` is added. */
export function differenceBetween(before: Manifest | undefined, after: Manifest): Difference {
  const files = changesBetween(
    [before?.files ?? [], after.files],
    ({ path }) => path,
    (one, other) => one.sha256 !== other.sha256 || one.executable !== other.executable,
  );
  return {
    settings: before ? differingKeys(before.outline.settings, after.outline.settings) : [],
    phases: phaseChanges(before?.outline.phases ?? [], after.outline.phases),
    limits: limitChanges(before?.outline.limits ?? [], after.outline.limits),
    files: files.map(({ change, item: { path, size } }) => ({ change, path, size })),
  };
}
