/** Random procedures, and the code that acts out their faults and says what it really did. */
import fc from "fast-check";

const DEEDS = [
  "good",
  "bad_value",
  "no_value",
  "fail",
  "throw",
  "skip",
  "repeat",
  "stop",
  "soft",
  "false",
  "hang",
] as const;
/** These cost a process each, so they are rare. */
const CRASHES = ["exit", "kill_plug"] as const;
export type Deed = (typeof DEEDS)[number] | (typeof CRASHES)[number];

export const PLUGS = ["bus", "meter", "fixture"] as const;

export const CODE = `
import { sleep } from "jigline";
export class Instrument {
  holder;
  constructor({ bus }) { this.bus = bus; }
  async enter(who) { const overlap = this.holder !== undefined; this.holder = who; return overlap || (await this.bus?.enter(who)); }
  async leave() { this.holder = undefined; await this.bus?.leave(); }
  die() { process.exit(1); }
}
export const never = () => false;
export async function act(context) {
  const { phase, run, parameters, measurements, log } = context;
  const { deeds, uses } = parameters[phase.key];
  const deed = deeds[Math.min(run.retry_count, deeds.length - 1)];
  const plug = uses[0] && context[uses[0]];
  log.info(deed === "kill_plug" && !plug ? "good" : deed);
  if (plug && parameters.watch) {
    if (await plug.enter(run.job_id)) log.error("overlap");
    await plug.leave();
  }
  if (deed !== "no_value") measurements.v = deed === "bad_value" ? 9 : 1;
  if (deed === "fail") phase.fail("no");
  if (deed === "throw") throw new Error("no");
  if (deed === "hang") await sleep(60000);
  if (deed === "exit") process.exit(0);
  if (deed === "kill_plug" && plug) await plug.die().catch(() => {});
  return { skip: "skip", repeat: "repeat", stop: "stop", soft: "fail_and_continue", false: false }[deed];
}
`;

const rarely = <Value>(arbitrary: fc.Arbitrary<Value>, usual: Value, odds = 3) =>
  fc.oneof({ arbitrary: fc.constant(usual), weight: odds }, { arbitrary, weight: 1 });

const fault = fc.oneof(
  { arbitrary: fc.constantFrom(...DEEDS), weight: 15 },
  { arbitrary: fc.constantFrom(...CRASHES), weight: 1 },
);
const deed = rarely<Deed>(fault, "good", 5);
const action = fc.constantFrom("continue", "stop", "retry", "retry");

const flow = {
  next: rarely(
    fc.record({ pass: rarely(action, "continue"), fail: action, error: action, timeout: action }),
    undefined,
    2,
  ),
  repeat: rarely(fc.constant(2), 1, 6),
  isOmitted: rarely(fc.constant(true), false, 9),
  isFree: fc.boolean(),
};
const phase = fc.record({
  ...flow,
  deeds: fc.array(deed, { minLength: 1, maxLength: 2 }),
  uses: fc.subarray([...PLUGS], { maxLength: 2 }),
});
const few = (minLength = 0, maxLength = 2) => fc.array(phase, { minLength, maxLength });
const groupOf = <Inner>(inner: fc.Arbitrary<Inner>) =>
  fc.record({
    ...flow,
    setup: few(0, 1),
    phases: fc.array(inner, { minLength: 1, maxLength: 2 }),
    teardown: few(0, 1),
  });
const entry = fc.oneof(
  { arbitrary: phase, weight: 3 },
  { arbitrary: groupOf(fc.oneof(phase, phase, groupOf(phase))), weight: 1 },
);

const sketch = fc.record({
  slots: fc.integer({ min: 1, max: 3 }),
  workers: fc.integer({ min: 1, max: 3 }),
  on_first_failure: fc.constantFrom("stop", "continue"),
  sharedSetup: few(0, 1),
  setup: few(0, 1),
  main: fc.array(entry, { minLength: 1, maxLength: 4 }),
  teardown: few(),
  sharedTeardown: few(0, 1),
  /** The seq of the event at which the operator aborts. */
  abortAt: rarely<number | undefined>(fc.integer({ min: 2, max: 60 }), undefined, 4),
});

export interface Script {
  deeds: Deed[];
  uses: string[];
  isOmitted: boolean;
  /** How often it has to run, with the repeats of its groups. */
  runs: number;
  /** For a teardown phase: the key prefix of the group that owes it, or "" for the procedure. */
  owedBy?: string;
}

type Sketch = typeof sketch extends fc.Arbitrary<infer Value> ? Value : never;
type Entry = Sketch["main"][number];

function write(given: Sketch) {
  const scripts: Record<string, Script> = {};
  const list = (entries: Entry[], prefix: string, outer: Omit<Script, "deeds" | "uses">, isShared = false): object[] =>
    entries.map((each, index) => {
      const key = `${prefix}${index}`;
      const inner = { ...outer, runs: outer.runs * each.repeat, isOmitted: outer.isOmitted || each.isOmitted };
      const common = {
        // biome-ignore lint/suspicious/noThenProperty: the format's own key, and never a function
        then: each.next,
        ...{ key, name: key, repeat: each.repeat, retry: { limit: 1 }, depends_on: each.isFree ? [] : undefined },
        ...{
          run_if: each.isOmitted ? { typescript: "code.ts:never" } : undefined,
          scope: isShared ? "execution" : undefined,
        },
      };
      if ("phases" in each) {
        const teardown = list(each.teardown, `${key}_t`, { ...inner, owedBy: `${key}_` });
        return {
          ...common,
          setup: list(each.setup, `${key}_s`, inner),
          phases: list(each.phases, `${key}_p`, inner),
          teardown,
        };
      }
      const uses = each.uses.filter((plug) => !isShared || plug === "bus");
      scripts[key] = { ...inner, deeds: each.deeds, uses };
      const timeout = each.deeds.includes("hang") ? "40ms" : undefined;
      return { ...common, typescript: "code.ts:act", uses, timeout, measurements: [{ name: "v", max: 3 }] };
    });
  const top = { runs: 1, isOmitted: false };
  const owed = { ...top, owedBy: "" };
  const plug = (key: string, more: object) => ({ key, name: key, typescript: "code.ts:Instrument", ...more });
  const procedure = {
    name: "Random",
    execution: { slots: given.slots, workers: given.workers, on_first_failure: given.on_first_failure },
    plugs: [plug("bus", { scope: "execution" }), plug("meter", {}), plug("fixture", { uses: ["bus"] })],
    setup: [...list(given.sharedSetup, "ss", top, true), ...list(given.setup, "s", top)],
    main: list(given.main, "m", top),
    teardown: [...list(given.teardown, "t", owed), ...list(given.sharedTeardown, "st", owed, true)],
  };
  return { procedure, scripts, abortAt: given.abortAt };
}

export const randomProcedure = sketch.map(write);
