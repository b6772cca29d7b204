import type { RecordLog, RecordPhase, RunRecord } from "../run/record.ts";
import { countingPhases } from "../run/yield-role.ts";
import { type CheckLine, checkLines, durationOf, identityOf, phaseTitle, phaseWord, procedureName } from "./facts.ts";
import { type Markup, markup } from "./markup.ts";

const ELEMENTS = { PASS: undefined, FAIL: "failure", ERROR: "error", SKIP: "skipped" } as const;

interface TestCase {
  name: string;
  classname: string;
  ms: number;
  problem?: { element: "failure" | "error" | "skipped"; type: string; message: string; detail: string };
  properties: [string, string][];
  output: string[];
}

/** A suite for each run, and a case for each attempt that counts. A run that did not pass always has a red case. */
export function junitReport(records: readonly RunRecord[]): string {
  const suites = records.map((record) => ({ record, cases: casesOf(record) }));
  const ms = records.reduce((sum, record) => sum + durationOf(record), 0);
  return markup`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="Jigline" ${totals(
    suites.flatMap(({ cases }) => cases),
    ms,
  )}>
${suites.map(({ record, cases }) => suiteElement(record, cases))}</testsuites>
`.text;
}

function casesOf(record: RunRecord): TestCase[] {
  const counting = new Set(countingPhases(record));
  const logs = grouped(record.logs ?? [], (log) => log.phase_key);
  const replaced = grouped(
    record.phases?.filter((phase) => !counting.has(phase)) ?? [],
    (phase) => phase.key ?? phase.name,
  );
  const cases = [...counting].map((phase) => {
    const key = phase.key ?? phase.name;
    const testCase = phaseCase(record, phase, replaced.get(key) ?? [], logs.get(key) ?? []);
    // The repeats of a phase share its key, and its log is given once.
    logs.delete(key);
    replaced.delete(key);
    return testCase;
  });
  const wanted = record.outcome === "ERROR" ? ["error"] : ["error", "failure"];
  if (record.outcome === "PASS" || cases.some(({ problem }) => wanted.includes(problem?.element ?? ""))) return cases;
  const message = record.docstring ?? `The run ended as ${record.outcome}.`;
  const element = record.outcome === "FAIL" || record.outcome === "TIMEOUT" ? "failure" : "error";
  const problem = { element, type: record.outcome, message, detail: message } as const;
  return [...cases, { name: "Run", classname: procedureName(record), ms: 0, problem, properties: [], output: [] }];
}

function phaseCase(record: RunRecord, phase: RecordPhase, replaced: RecordPhase[], logs: RecordLog[]): TestCase {
  const checks = phase.measurements?.flatMap(checkLines) ?? [];
  const failed = checks.filter((check) => check.word === "FAIL").map(checkText);
  const element = ELEMENTS[phase.outcome];
  const message = phase.error ?? failed[0] ?? phaseWord(phase);
  const trace = phase.outcome === "ERROR" && phase.docstring ? [phase.docstring] : [];
  return {
    name: phaseTitle(phase, false),
    classname: [procedureName(record), ...(phase.groups ?? [])].join("."),
    ms: durationOf(phase),
    problem: element && { element, type: phaseWord(phase), message, detail: [message, ...failed, ...trace].join("\n") },
    properties: phase.requirements?.map(({ id }) => ["requirement", id]) ?? [],
    output: [
      ...replaced.map((earlier) => `${phaseTitle(earlier, true)}: ${phaseWord(earlier)} ${earlier.error ?? ""}`.trim()),
      ...checks.map(checkText),
      ...(phase.steps ?? []).map(
        ({ depth, name, outcome }) => `${"  ".repeat(Math.min(depth, 20))}Step ${name}: ${outcome ?? "unfinished"}`,
      ),
      ...logs.map(logText),
    ],
  };
}

function suiteElement(record: RunRecord, cases: TestCase[]): Markup {
  const flags = (["marginal", "partial", "simulated"] as const).filter((flag) => record[flag]);
  const properties: [string, string][] = [
    ["outcome", record.outcome],
    ...flags.map((flag): [string, string] => [flag, "true"]),
    ...identityOf(record).map(([label, value]): [string, string] => [label.toLowerCase().replace(/[ -]/g, "_"), value]),
  ];
  const name = `${procedureName(record)}: ${record.serial_number}`;
  const otherLogs = record.logs?.filter((log) => log.phase_key === undefined).map(logText) ?? [];
  return markup`  <testsuite name="${name}" ${totals(cases, durationOf(record))} timestamp="${record.started_at}">
${propertiesElement(properties, "    ")}${cases.map(caseElement)}${outputElement(otherLogs, "    ")}  </testsuite>
`;
}

function caseElement({ name, classname, ms, problem, properties, output }: TestCase): Markup {
  const verdict =
    problem?.element === "skipped"
      ? markup`      <skipped message="${problem.message}"/>\n`
      : problem &&
        markup`      <${problem.element} type="${problem.type}" message="${problem.message}">${problem.detail}</${problem.element}>\n`;
  return markup`    <testcase name="${name}" classname="${classname}" time="${seconds(ms)}">
${propertiesElement(properties, "      ")}${verdict}${outputElement(output, "      ")}    </testcase>
`;
}

function propertiesElement(properties: [string, string][], indent: string): Markup | false {
  const lines = properties.map(([name, value]) => markup`${indent}  <property name="${name}" value="${value}"/>\n`);
  return lines.length > 0 && markup`${indent}<properties>\n${lines}${indent}</properties>\n`;
}

function outputElement(lines: string[], indent: string): Markup | false {
  return lines.length > 0 && markup`${indent}<system-out>${lines.join("\n")}</system-out>\n`;
}

function totals(cases: TestCase[], ms: number): Markup {
  const count = (element: string): number => cases.filter(({ problem }) => problem?.element === element).length;
  return markup`tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}" skipped="${count("skipped")}" time="${seconds(ms)}"`;
}

function checkText({ label, value, limits, word, depth }: CheckLine): string {
  return `${"  ".repeat(depth)}${label}: ${value}${limits && ` (limits: ${limits})`} ${word}`.trimEnd();
}

function logText({ timestamp, level, message }: RecordLog): string {
  return `${timestamp} ${level} ${message}`;
}

function seconds(ms: number): string {
  return (ms / 1000).toFixed(3);
}

function grouped<T>(items: readonly T[], keyOf: (item: T) => string | undefined): Map<string | undefined, T[]> {
  const groups = new Map<string | undefined, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item)) ?? [];
    group.push(item);
    groups.set(keyOf(item), group);
  }
  return groups;
}
