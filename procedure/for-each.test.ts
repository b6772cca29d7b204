import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { expandGenerated } from "../core/format/expand-generated.ts";
import type { Generated } from "../core/format/procedure.ts";
import { allPhases, codeRefsOf } from "../core/format/walk.ts";
import { describeLimits } from "../core/limits/wording.ts";
import { loadYaml, refusalsOf } from "../e2e/support/load-yaml.ts";
import type { Files } from "../e2e/support/scratch.ts";

const withPhase = (fields: string) => `name: P\nmain: [{${fields}}]`;
const phasesOf = async (fields: string, files?: Files) =>
  allPhases((await loadYaml(withPhase(fields), files)).procedure.main);

test.each([
  ["name: 'V {row}', for_each: [1.10, 007]", "v_110 v_007"],
  ["name: Sweep, for_each: [a, b]", "sweep_1 sweep_2"],
  ["name: '{n}', for_each: [{n: 电压}, {n: 3V3}]", "phase_1 _3v3"],
  ["name: R, key: 'r_{n}', for_each: [{n: 3.3 V}]", "r_33_v"],
  ["name: '{a}{b}', for_each: {product: {a: [x, y], b: [1, 2]}}", "x1 x2 y1 y2"],
  ["name: '{0}{1}', for_each: {permutations: {of: [a, b, c], r: 2}}", "ab ac ba bc ca cb"],
  ["name: '{0}{1}', for_each: {combinations: {of: [a, b, c], r: 2}}", "ab ac bc"],
  ["name: '{row}', for_each: {combinations_with_replacement: {of: [a, b], r: 2}}", "a_a a_b b_b"],
  ["name: '{n}', for_each: {file: rows.json}", "j"],
  ["name: '{n}', for_each: {file: rows.yaml}", "y"],
  [
    "name: 'G{g}', for_each: [{g: 1}, {g: 2}], phases: [{name: '{row}{g}', for_each: [a, b]}, {name: End}]",
    "a1 b1 end a2 b2 end_2",
  ],
])("%s gives %s", async (fields, keys) => {
  const phases = await phasesOf(fields, { "rows.json": '[\n\t{"n": "j"}\n]', "rows.yaml": "- n: y" });
  expect(phases.map(({ key }) => key).join(" ")).toBe(keys);
});

test("a row fills in limits of every kind, and leaves other braces alone", async () => {
  const limits = "min: {0}, validators: [{operator: in, expected_value: '{1}'}], matches: '\\d{2}\\p{L}'";
  const [phase] = await phasesOf(
    `name: A, for_each: [[1, [a, b], x]], executable: {command: 'echo {2} \${2} {other}'}, measurements: [{name: V, ${limits}}]`,
  );
  expect(describeLimits(phase?.measurements[0]?.validators)).toBe("≥ 1, matches /\\d{2}\\p{L}/, one of [a, b]");
  expect(phase?.executable?.command).toBe("echo x $" + "{2} {other}");
});

test.each([
  ["name: A, for_each: []", /has no rows/],
  ["name: A, for_each: {}", /exactly one of/],
  ["name: 'A {rial}', for_each: [{rail: 1}, {rail: 2}]", /no column "rial" \(row 1\)\. Did you mean "rail"/],
  ["name: A, for_each: [{a: 1}, {a: 9}], measurements: [{name: V, min: '{a}', max: 5}]", /minimum 9 .*row 2/],
  ["name: A, for_each: [{a: }], measurements: [{name: V, min: '{a}'}]", /must be a number, but is empty/],
  ["name: A, for_each: ['x; reboot'], executable: {command: 'echo {row}'}", /more than one plain word/],
])("%s is refused", async (fields, reason) => {
  expect(await refusalsOf(withPhase(fields))).toEqual([expect.stringMatching(reason)]);
});

describe("a spreadsheet", () => {
  const fields = (options = "") =>
    `name: 'Rail {rail}', for_each: {file: r.csv, ${options}}, measurements: [{name: V, min: '{low}', max: '{high}'}]`;
  const CLEAN = "rail,low,high,id\nKern µ,1.10,1.325,000123\nio,3.2,3.4,7\n";
  const GERMAN = CLEAN.replaceAll(",", ";").replaceAll(".", ",");

  test("gives text, except to a limit or where types says so", async () => {
    const [phase] = await phasesOf(fields("types: {high: number}"), { "r.csv": CLEAN });
    expect(phase?.row).toEqual({ rail: "Kern µ", low: "1.10", high: 1.325, id: "000123" });
    expect(describeLimits(phase?.measurements[0]?.validators)).toBe("1.1 … 1.325");
  });

  test.each<[string, string | Uint8Array]>([
    ["a byte-order mark and CRLF", `\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`],
    ["UTF-16", iconv.encode(CLEAN, "utf-16le", { addBOM: true })],
    ["UTF-16 with no mark", iconv.encode(CLEAN, "utf-16be")],
    ["Windows-1252", iconv.encode(CLEAN, "windows-1252")],
    ["semicolons and decimal commas", GERMAN],
    ["a separator hint", `sep=;\n${GERMAN}`],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["empty rows", `\n${CLEAN.replace("\nio", "\n,,,\n\nio")},,,\n`],
    ["a title", `Limits, rev B, line 2, day shift\n\n${CLEAN}`],
    ["capitals in the header", CLEAN.replace("rail,low,high", "RAIL, Low ,High")],
  ])("saved with %s gives the same phases", async (_, content) => {
    expect(await phasesOf(fields(), { "r.csv": content })).toEqual(await phasesOf(fields(), { "r.csv": CLEAN }));
  });

  test.each<[string | Uint8Array, RegExp, string, string]>([
    [
      iconv.encode("rail,low,high\nЯдро,1,2", "windows-1251"),
      /2:1 .*encoding cannot be told/,
      "encoding: windows-1251",
      "Rail Ядро 1 … 2",
    ],
    ["rail;low;high\na;0,5;1.200", /"1.200".*decimals or thousands/, "decimal: ','", "Rail a 0.5 … 1200"],
    ['rail,low,high\na,1,"1,200"', /"1,200".*decimals or thousands/, "decimal: '.'", "Rail a 1 … 1200"],
  ])(
    "that is ambiguous is refused until the procedure says how to read it (%#)",
    async (content, reason, option, expected) => {
      expect(await refusalsOf(withPhase(fields()), { "r.csv": content })).toEqual([expect.stringMatching(reason)]);
      const [phase] = await phasesOf(fields(option), { "r.csv": content });
      expect(`${phase?.name} ${describeLimits(phase?.measurements[0]?.validators)}`).toBe(expected);
    },
  );

  test.each([
    ["rail,low,high\n", /has no rows/],
    ["rail,low,high\na,1,5,3,5", /more cells than the header/],
    ["rail,low,high\na,1", /"max" must be a number, but is ""/],
    ["rail,low,LOW\na,1,2", /twice/],
    ['rail,low,high\n"a,1,2', /Quote Not Closed/],
  ])("%j is refused", async (content, reason) => {
    expect(await refusalsOf(withPhase(fields()), { "r.csv": content })).toEqual([expect.stringMatching(reason)]);
  });

  test("with a row of totals loads with a warning", async () => {
    const { warnings } = await loadYaml(withPhase(fields()), { "r.csv": `${CLEAN}Total,4.3,4.7,` });
    expect(warnings.map(({ position }) => position)).toContainEqual({ file: "r.csv", line: 4 });
  });

  test("of one column keeps its decimal commas whole", async () => {
    const phases = await phasesOf("name: A, for_each: {file: r.csv}", { "r.csv": "volts\n1,5\n2,5\n" });
    expect(phases.map(({ row }) => row)).toEqual([{ volts: "1.5" }, { volts: "2.5" }]);
  });
});

const files = { "code.py": "def rows(): pass\ndef measure(): pass" };
const template = "name: 'Rail {rail}', python: 'code:measure', for_each: {python: 'code:rows'}";
const { procedure } = await loadYaml(
  withPhase(`${template}, measurements: [{name: V, key: 'v_{rail}', nominal: '{v}', tolerance: 1}]`),
  files,
);
const generated: Generated = JSON.parse(JSON.stringify(procedure.main[0]));

describe("a generator", () => {
  test("is expanded later, from plain JSON", () => {
    const phases = allPhases(
      expandGenerated(
        generated,
        [
          { rail: "a", v: 5 },
          { rail: "b", v: 3 },
        ],
        procedure,
      ),
    );
    expect(
      phases.map(({ key, after, measurements: [v] }) => `${key}<${after} ${v?.key} ${describeLimits(v?.validators)}`),
    ).toEqual(["rail_a< v_a 4 … 6", "rail_b<rail_a v_b 2 … 4"]);
    expect(codeRefsOf(procedure).map(({ name }) => name)).toEqual(["rows", "measure"]);
  });

  test("that gives no rows, or no number for a limit, is an error", () => {
    expect(() => expandGenerated(generated, [], procedure)).toThrow("nothing would be tested");
    expect(() => expandGenerated(generated, [{ rail: "a", v: Number.NaN }], procedure)).toThrow(
      '"nominal" must be a number',
    );
  });

  test("has the rest of its template checked at load", async () => {
    const refusals = await refusalsOf(
      withPhase(`${template}, timeout: soon, measurements: [{name: V, mx: '{v}'}]`),
      files,
    );
    expect(refusals).toEqual([expect.stringContaining('"timeout"'), expect.stringContaining('Did you mean "max"')]);
  });
});
