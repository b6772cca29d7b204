/** What the engine's benchmarks share: a procedure on a warm engine, with a real journal on the scratch disk. */
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import type { Language } from "../core/format/procedure.ts";
import { TEST_PYTHON } from "../e2e/support/peer-list.ts";
import { scratchFolder } from "../e2e/support/scratch.ts";
import { loadProcedure } from "../procedure/load.ts";
import { packagePath } from "../procedure/package-path.ts";

type Bundled = typeof import("../station-agent/engine/engine.ts") &
  typeof import("../station-agent/journal/journal.ts");

/** The engine as the build bundles it. tsx would add a call to every closure, which the product does not make. */
async function bundledEngine(): Promise<Bundled> {
  const outfile = packagePath(".cache/bench/engine.js");
  const modules = ["engine/engine", "journal/journal"];
  const contents = modules.map((name) => `export * from "./station-agent/${name}.ts";`).join("\n");
  const stdin = { contents, resolveDir: packagePath() };
  await build({
    stdin,
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    target: "node20",
  });
  return import(pathToFileURL(outfile).href);
}

const { openEngine, Journal } = await bundledEngine();

export const LANGUAGES = ["typescript", "python"] as const;

const TYPESCRIPT_CODE = `
export function one({ measurements }) { measurements.m0 = 1.5; }
export function hundred({ measurements }) { for (let index = 0; index < 100; index++) measurements["m" + index] = 1.5; }
export function series({ measurements, parameters }) {
  const times = Float64Array.from({ length: parameters.points }, (_, index) => index / 8);
  measurements.wave.x_axis = times;
  measurements.wave.y_axis.volts = times.map(Math.sin);
}
export async function soak({ oven }) { await oven.wait(); }
export class Oven { wait() { return new Promise((done) => setTimeout(done, 2000)); } }
`;

const PYTHON_CODE = `
import math, time
def one(measurements): measurements.m0 = 1.5
def hundred(measurements):
    for index in range(100): setattr(measurements, f"m{index}", 1.5)
def series(measurements, parameters):
    times = [index / 8 for index in range(parameters["points"])]
    measurements.wave.x_axis = times
    measurements.wave.y_axis.volts = [math.sin(each) for each in times]
def soak(oven): oven.wait()
class Oven:
    def wait(self): time.sleep(2)
`;

export function codeOf(language: Language, name: string): Record<string, string> {
  return { [language]: `${language === "python" ? "code_.py" : "code_.ts"}:${name}` };
}

export function measuringPhases(language: Language, phases: number, each: 1 | 100 = 1): object {
  const measurements = Array.from({ length: each }, (_, index) => ({ name: `m${index}`, unit: "V", min: 1, max: 2 }));
  const code = codeOf(language, each === 1 ? "one" : "hundred");
  return { main: Array.from({ length: phases }, (_, index) => ({ name: `Phase ${index}`, ...code, measurements })) };
}

export function procedureFolder(procedure: object): string {
  const yaml = JSON.stringify({ name: "Benchmark", ...procedure });
  return scratchFolder({ "procedure.yaml": yaml, "code_.ts": TYPESCRIPT_CODE, "code_.py": PYTHON_CODE });
}

export async function warmEngine(folder: string) {
  const { procedure } = await loadProcedure(folder);
  const engine = await openEngine({ procedure, folder, journal: new Journal(folder), python: TEST_PYTHON });
  await engine.warm();
  return {
    close: () => engine.close(),
    /** From the start to the synced verdict. */
    async testUnit() {
      const state = await (await engine.start({ upload: true, missingIdentity: "unknown" })).finished;
      if (state.outcome !== "PASS")
        throw new Error(`The unit did not pass: ${JSON.stringify(state.slots[0]?.verdict)}`);
      return state;
    },
  };
}
