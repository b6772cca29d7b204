import { expect, test } from "vitest";
import { loadYaml } from "../../e2e/support/load-yaml.ts";
import { resolveParameters } from "./parameters.ts";
import { selectByTags, selectPlugs } from "./select.ts";
import { parseTagExpression } from "./tag-expression.ts";
import { allEntries } from "./walk.ts";

test.each([
  ["rf and not slow", false],
  ["not rf and slow or rf", true],
  ["not (rf or other)", false],
  ["other, slow", true],
])("%s is %s for a slow rf phase", (expression, expected) => {
  expect(parseTagExpression(expression)(["rf", "slow"])).toBe(expected);
});

test.each(["", "rf and", "(rf", "rf slow", "or rf", "(".repeat(100_000)])(
  "a broken tag expression is refused (%#)",
  (expression) => {
    expect(() => parseTagExpression(expression)).toThrow("The tag expression");
  },
);

test("tags leave the order of the remaining phases, and a group its teardown", async () => {
  const { procedure } = await loadYaml(`name: P
main:
  - {name: A, tags: rf}
  - {name: B}
  - {name: G, tags: [rf], phases: [{name: C, tags: slow}, {name: D}], teardown: [{name: E}]}`);
  const { main, left_out } = selectByTags(procedure.main, "rf and not slow");
  expect(allEntries(main).map(({ key, after }) => `${key}<${after}`)).toEqual(["a<", "g<a", "d<", "e<"]);
  expect(left_out.map(({ key }) => key)).toEqual(["b", "c"]);
});

test("plug tags pick among alternatives, and a misspelt one does not fall back to the hardware", async () => {
  const { procedure } = await loadYaml(`name: P
plugs:
  - {name: Board, driver: scpi, uses: [Port]}
  - {name: Port, driver: serial}
  - {name: Fake port, key: port, driver: serial, tags: simulator}
main: [{name: A}]`);
  const names = (tags: string[]) => selectPlugs(procedure.plugs, tags).map(({ name }) => name);
  expect([names([]), names(["simulator"]), names(["hardware"])]).toEqual([
    ["Port", "Board"],
    ["Fake port", "Board"],
    ["Port", "Board"],
  ]);
  expect(() => names(["simulater"])).toThrow('No plug has the tag "simulater"');
});

test("with no matching tag the first entry is used, whichever entries have tags", async () => {
  const { procedure, warnings } = await loadYaml(`name: P
plugs:
  - {name: One, key: port, driver: serial, tags: rig1}
  - {name: Two, key: port, driver: serial}
main: [{name: A, executable: {command: "true"}}]`);
  expect(selectPlugs(procedure.plugs, ["rig2"]).map(({ name }) => name)).toEqual(["One"]);
  expect(warnings).toMatchObject([{ message: expect.stringContaining("Nothing can pick") }]);
});

test("a flag overrides the station, which overrides the default, and each keeps the default's type", () => {
  const defaults = { volts: 3.3, lot: "A", fast: false, pins: [1], free: null };
  const flags = ["volts=12", "lot=007", "pins=[2,3]", "free=1.10"];
  expect(resolveParameters(defaults, { volts: 5, fast: true, other: 1 }, flags)).toEqual({
    volts: 12,
    lot: "007",
    fast: true,
    pins: [2, 3],
    free: "1.10",
  });
  for (const flag of ["volts=high", "volt=1", "volts", "pins=2"])
    expect(() => resolveParameters(defaults, {}, [flag]), flag).toThrow();
});
