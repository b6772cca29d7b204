/** Ten times the phases, measurements or points, on a warm engine. */
import v8 from "node:v8";
import vm from "node:vm";
import type { Language } from "../core/format/procedure.ts";
import { type Benchmark, type Figure, timeInTurns } from "./benchmark.ts";
import { codeOf, LANGUAGES, measuringPhases, procedureFolder, warmEngine } from "./warm-engine.ts";

const AT_MOST = 12;

v8.setFlagsFromString("--expose-gc");
const collectGarbage: () => void = vm.runInNewContext("gc");

function series(language: Language, points: number): object {
  const limits = [{ operator: "<=", expected_value: 1 }];
  const volts = { legend: "Volts", validators: limits, aggregations: [{ type: "rms", validators: limits }] };
  const measurements = [{ name: "Wave", x_axis: { legend: "Time" }, y_axis: [volts] }];
  return { parameters: { points }, main: [{ name: "Capture", ...codeOf(language, "series"), measurements }] };
}

const WORKLOADS: Record<string, (language: Language, tenths: number) => object> = {
  "1,000 phases": (language, tenths) => measuringPhases(language, 100 * tenths),
  "100 phases of 100 measurements": (language, tenths) => measuringPhases(language, 10 * tenths, 100),
  "100,000 points": (language, tenths) => series(language, 10_000 * tenths),
};

/** The heap that a finished unit's state holds. Several are kept at once, so that the heap's own noise is small. */
async function megabytesOf(testUnit: () => Promise<unknown>, units: number): Promise<number> {
  const states: unknown[] = [];
  for (let unit = 0; unit < units; unit++) states.push(await testUnit());
  collectGarbage();
  const holding = process.memoryUsage().heapUsed;
  states.length = 0;
  collectGarbage();
  return (holding - process.memoryUsage().heapUsed) / units / 2 ** 20;
}

async function compare(name: string, of: (tenths: number) => object, rounds: number): Promise<Figure[]> {
  const small = await warmEngine(procedureFolder(of(1)));
  const large = await warmEngine(procedureFolder(of(10)));
  // The small one runs ten times a turn, so that both are as warm and meet as many garbage collections.
  const tenSmall = async () => {
    for (let unit = 0; unit < 10; unit++) await small.testUnit();
  };
  const workloads = { tenSmall, large: large.testUnit };
  await timeInTurns(2, workloads);
  const ms = await timeInTurns(rounds, workloads);
  const megabytes = [await megabytesOf(large.testUnit, 4), await megabytesOf(small.testUnit, 40)] as const;
  await Promise.all([small.close(), large.close()]);
  const figure = (what: string, [ofLarge, ofSmall]: readonly [number, number], unit: string): Figure => ({
    name: `${name}, ${what}`,
    value: ofLarge / ofSmall,
    unit: "× a tenth of the size",
    atMost: AT_MOST,
    detail: `${ofLarge.toPrecision(3)} against ${ofSmall.toPrecision(3)} ${unit}`,
  });
  return [figure("time", [ms.large, ms.tenSmall / 10], "ms"), figure("memory", megabytes, "MB")];
}

const benchmark: Benchmark = async ({ quick }) => {
  const figures: Figure[] = [];
  for (const language of LANGUAGES) {
    for (const [name, procedureOf] of Object.entries(WORKLOADS)) {
      figures.push(
        ...(await compare(`${name} in ${language}`, (tenths) => procedureOf(language, tenths), quick ? 3 : 9)),
      );
    }
  }
  return figures;
};
export default benchmark;
