import fc from "fast-check";
import { expect, test } from "vitest";
import { buildProcedure } from "../core/format/build/procedure.ts";
import { Problems } from "../core/format/problems.ts";
import { allEntries, stagesOf } from "../core/format/walk.ts";
import { loadYaml, refusalsOf } from "../e2e/support/load-yaml.ts";

test.each([
  ["main: [{name: A}, {name: B}, {name: C}]", "a< b<a c<b"],
  ["main: [{name: A}, {name: B, depends_on: []}, {name: C, depends_on: a}, {name: D}]", "a< b< c<a d<a,b,c"],
  ["main: [{name: A, depends_on: [b]}, {name: B}, {name: C}]", "a<b b< c<a,b"],
  ["execution: {order: graph}\nmain: [{name: A}, {name: B}]", "a< b<"],
  ["main: [{name: A, enabled: false}, {name: B, depends_on: [a]}]", "b<"],
  ["setup: [{name: S}]\nmain: [{name: A}]\nteardown: [{name: T, depends_on: [s, a]}]", "s< a< t<"],
  ["main: [{name: G, setup: [{name: S}], phases: [{name: A, depends_on: s}]}]", "g< s< a<"],
  ["main: [{name: 'R {row}', for_each: [x, y], depends_on: []}, {name: B, depends_on: [r]}]", "r_x< r_y< b<r_x,r_y"],
  [
    "main: [{name: A}, {name: G, depends_on: [], phases: [{name: X, depends_on: a}]}, {name: B, depends_on: x}]",
    "a< g<a x< b<g",
  ],
])("%j waits as %s", async (yaml, edges) => {
  const { procedure } = await loadYaml(`name: P\n${yaml}`);
  expect(
    allEntries(stagesOf(procedure))
      .map(({ key, after }) => `${key}<${after}`)
      .join(" "),
  ).toBe(edges);
});

test.each([
  ["setup: [{name: S}]\nmain: [{name: A, depends_on: [s]}]", /"s" is a setup phase/],
  ["main: [{name: A, depends_on: c}, {name: B}, {name: C}]", /cycle: a → c → b → a\. Move "c" above "a"/],
  ["main: [{name: A, depends_on: b}, {name: B, depends_on: a}]", /cycle: a → b → a/],
  ["main: [{name: A, depends_on: a}]", /depends on itself/],
  ["main: [{name: G, phases: [{name: A, depends_on: g}]}]", /depends on itself/],
  ["main: [{name: A, depends_on: t}]\nteardown: [{name: T}]", /later stage/],
])("%j is refused", async (yaml, reason) => {
  expect(await refusalsOf(`name: P\n${yaml}`)).toEqual([expect.stringMatching(reason)]);
});

function reachable(from: number, edges: number[][]): number[] {
  const found = new Set(edges[from]);
  for (const node of found) for (const next of edges[node] ?? []) found.add(next);
  return [...found].sort();
}

test("the few edges that are kept order the phases exactly as the rule does", () => {
  const SIZE = 7;
  const lists = fc.array(fc.option(fc.uniqueArray(fc.nat(SIZE - 1), { maxLength: 1 }), { freq: 2 }), {
    minLength: SIZE,
    maxLength: SIZE,
  });
  const property = fc.property(lists, (written) => {
    const explicit = written.map((targets) => targets ?? []);
    const earlier = (index: number) =>
      [...Array(index).keys()].filter((other) => !reachable(other, explicit).includes(index));
    const byRule = written.map((targets, index) => targets ?? earlier(index));
    const main = written.map((targets, index) => ({
      name: `p${index}`,
      depends_on: targets?.map((target) => `p${target}`),
    }));
    const problems = new Problems();
    const procedure = buildProcedure({ name: "P", main }, { problems, references: [], table: () => undefined });
    const hasCycle = byRule.some((_, index) => reachable(index, byRule).includes(index));
    expect(problems.errors.length > 0).toBe(hasCycle);
    if (hasCycle) return;
    const kept = procedure?.main.map(({ after }) => after.map((key) => Number(key.slice(1)))) ?? [];
    expect(byRule.map((_, index) => reachable(index, kept))).toEqual(
      byRule.map((_, index) => reachable(index, byRule)),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
});
