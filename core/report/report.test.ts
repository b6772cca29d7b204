import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import type { RecordPhase, RunRecord } from "../run/record.ts";
import { htmlReport } from "./html.ts";
import { jsonReport, readRecords } from "./json.ts";
import { junitReport } from "./junit.ts";
import { requirementResults } from "./requirements.ts";

const TIMES = { started_at: "2025-03-01T10:00:00Z", ended_at: "2025-03-01T10:00:02Z" };
const AWKWARD = '<script>alert("x")</script> & ]]> \u0000\u001b \ud800 \u001b[32mé\u001b[0m';

const phase = (name: string, outcome: RecordPhase["outcome"], more: Partial<RecordPhase> = {}): RecordPhase => ({
  name,
  outcome,
  ...TIMES,
  ...more,
});
const record = (outcome: RunRecord["outcome"], phases: RecordPhase[], more: Partial<RunRecord> = {}): RunRecord => ({
  format_version: 1,
  procedure_id: "board",
  serial_number: "SN-1",
  outcome,
  phases,
  ...TIMES,
  ...more,
});

/** Python's parser says whether it is well-formed, and what a reader of it sees. */
function parsedJunit(records: RunRecord[]): { totals: Record<string, string>; cases: string[][] } {
  const script = `import json, sys, xml.etree.ElementTree as tree
root = tree.parse(sys.stdin.buffer).getroot()
cases = [[case.get("name")] + [text for child in case if child.get("message") for text in (child.tag, child.get("message"))] for case in root.iter("testcase")]
print(json.dumps({"totals": root.attrib, "cases": cases}))`;
  return JSON.parse(execFileSync("python3", ["-c", script], { input: junitReport(records), encoding: "utf8" }));
}

describe("JUnit", () => {
  test("counts only the attempts that decide the run, and keeps any text well-formed", () => {
    const { totals, cases } = parsedJunit([
      record("FAIL", [
        phase("Flaky", "FAIL", { superseded: true }),
        phase("Flaky", "PASS", { retry_count: 1 }),
        phase(AWKWARD, "FAIL", { measurements: [{ name: "v", outcome: "FAIL", measured_value: 6, upper_limit: 5 }] }),
        phase("Later", "SKIP", { ending: "not_run" }),
      ]),
    ]);
    expect(totals).toMatchObject({ tests: "3", failures: "1", errors: "0", skipped: "1", time: "2.000" });
    expect(cases).toEqual([
      ["Flaky"],
      ['<script>alert("x")</script> & ]]> \ufffd\ufffd \ufffd é', "failure", "v: 6 (limits: ≤ 5) FAIL"],
      ["Later", "skipped", "NOT RUN"],
    ]);
  });

  test("is red for a run that did not pass, even if every phase did", () => {
    const runs = (["ERROR", "ABORTED", "FAIL"] as const).map((outcome) => record(outcome, [phase("A", "PASS")]));
    expect(parsedJunit(runs).totals).toMatchObject({ tests: "6", errors: "2", failures: "1" });
  });
});

describe("the HTML page", () => {
  test("keeps a user's text as text, and makes no link that runs code", async () => {
    const measurements = [{ name: AWKWARD, outcome: "PASS" as const, y_axis: [{ name: AWKWARD, data: [1, 2] }] }];
    const requirements = [
      { id: "R-1", link: "JavaScript:alert(1)" },
      { id: "R-2", link: "https://example.com/r?a=1&b=2" },
    ];
    const steps = [{ index: 0, depth: 0, name: AWKWARD, expected: AWKWARD, start_ms: 0 }];
    const attachments = [{ id: "a", name: AWKWARD, mimetype: 'image/png"><script>', url: " javascript:alert(1)" }];
    const page = await htmlReport([
      record("PASS", [phase(AWKWARD, "PASS", { measurements, requirements, steps })], { attachments }),
    ]);
    expect(page).not.toContain("<script");
    expect(page.match(/href="[^"]*"/g)).toEqual(['href="https://example.com/r?a=1&amp;b=2"']);
  });

  test("thins a long series without losing its one spike, and draws its limit", async () => {
    const data = Array.from({ length: 200_000 }, (_, index) => (index === 123_457 ? 10 : 0));
    const y_axis = [{ data, validators: [{ operator: "<=", expected_value: 5 }] }];
    const page = await htmlReport([
      record("FAIL", [phase("A", "FAIL", { measurements: [{ name: "w", outcome: "FAIL", y_axis }] })]),
    ]);
    const heights = (kind: string): number[] => {
      const path = page.match(new RegExp(`class="${kind} ?" d="([^"]*)"`))?.[1] ?? "";
      return [...new Set(path.match(/ [\d.]+/g)?.map(Number))];
    };
    const [floor = 0, spike = 0] = heights("curve");
    expect(heights("limit")[0]).toBeCloseTo((floor + spike) / 2, 0);
    expect(page.length).toBeLessThan(60_000);
  });

  test("draws flat, gapped, textual and empty series without a broken number", async () => {
    const series = [[5, 5], [1, "NaN", 3], ["a", "b"], [], [1e308, -1e308]];
    const measurements = [
      ...series.map((data) => ({ name: "s", outcome: "UNSET" as const, x_axis: { data }, y_axis: [{ data }] })),
      {
        name: "grid",
        outcome: "UNSET" as const,
        dimensions: ["f", "port"],
        measured_value: [
          [1, "a", 2],
          [1, "b", 3],
        ],
      },
    ];
    const page = await htmlReport([record("PASS", [phase("A", "PASS", { measurements })])]);
    expect(page.match(/<svg[\s\S]*?<\/svg>/g)?.join()).not.toMatch(/NaN|Infinity|undefined/);
    expect(page).toContain("port b");
  });

  test("holds its pictures, and says which attachments it could not include", async () => {
    const attachments = ["here", "gone"].map((id) => ({ id, name: `${id}.png`, mimetype: "image/png", size: 3 }));
    const page = await htmlReport([record("PASS", [], { attachments })], {
      readAttachment: async (_, { id }) => (id === "here" ? Uint8Array.of(1, 2, 255) : undefined),
    });
    expect(page).toContain('src="data:image/png;base64,AQL/"');
    expect(page).toContain("gone.png<small>Not included");
  });
});

test("a requirement passes only if every phase that checks it passed", () => {
  const checking = (outcome: RecordPhase["outcome"], ...ids: string[]) =>
    phase(outcome, outcome, { requirements: ids.map((id) => ({ id })) });
  const results = requirementResults(
    record("FAIL", [checking("PASS", "A", "B", "C"), checking("SKIP", "B"), checking("FAIL", "C")]),
  );
  expect(results.map(({ word }) => word)).toEqual(["PASS", "NOT VERIFIED", "FAIL"]);
});

test("records are read as a list, alone or by line, and anything else is refused", () => {
  const run = record("PASS", [phase("A", "PASS")]);
  const line = JSON.stringify(run);
  expect([jsonReport([run, run]), `${line}\n${line}\n`, line].map((text) => readRecords(text, "r.json"))).toEqual([
    [run, run],
    [run, run],
    [run],
  ]);
  expect(() => readRecords("", "r.json")).toThrow("r.json is not JSON");
  expect(() => readRecords('[{"name": "x"}]', "r.json")).toThrow("Record 1 of r.json is not a run's record");
  expect(() => readRecords('{"format_version": 99}', "r.json")).toThrow(
    expect.objectContaining({ code: "newer_format" }),
  );
});
