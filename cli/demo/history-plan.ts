/** Three weeks of an imagined power-board line, with three stories in them. The same every time, but for the dates. */

const DAY_MS = 86_400_000;
const DAYS = 21;
const UNITS = 900;
const BATCH_UNITS = 75;

export const HISTORY_STATIONS = ["Simulated line 1", "Simulated line 2", "Simulated line 3"];

export const STORIES = {
  /** A worn contact in its fixture makes the 5 V rail read lower every day. */
  driftingStation: { name: "Simulated line 3", sinceDaysAgo: 10, voltsADay: -0.0082 },
  /** Its boards have a lossy inductor. */
  badBatch: { number: "LOT-2403", efficiencyPoints: -3.6 },
  /** Version 0.9.0 read the 3.3 V rail before it had settled, and held the idle current to a lower limit. */
  helpfulDeployment: { daysAgo: 12, versionBefore: "0.9.0", idleLimitBefore: 42 },
};

export interface PlannedRun {
  /** From 0, and the same at every start. */
  number: number;
  startMs: number;
  serial: string;
  batch: string;
  revision: string;
  station: string;
  operator: string;
  isOldVersion: boolean;
  /** The fixture stopped answering. */
  hasStationError: boolean;
  /** The operator's first answer was a slip, and the question was asked again. */
  asksTwice: boolean;
  /** By the key of the measurement. */
  values: Record<string, number | string>;
  /** Of the seeded generator. */
  random(): number;
}

/** Park and Miller's generator. */
function seededRandom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** A board's own values, spread as the example's simulator spreads them. */
function boardOf(normal: () => number, batch: string) {
  const trim = 1.003 + 0.0023 * normal();
  const loss = batch === STORIES.badBatch.number ? STORIES.badBatch.efficiencyPoints : 0;
  return {
    rail_5v: 5 * trim - 0.036,
    rail_3v3: 3.3 * trim - 0.022,
    efficiency: 88.9 + loss + 0.85 * normal(),
    idle_current: 26 + 2.3 * normal(),
    rise_time: 2.5 + 0.06 * normal(),
  };
}

/**
 * Calls `test` for each run in turn. A board that does not pass is tested once more, on another station.
 * `test` says whether it passed.
 */
export function planHistory(nowMs: number, test: (run: PlannedRun) => boolean): void {
  const random = seededRandom(20_240_611);
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const pick = (count: number) => Math.floor(random() * count);
  const { driftingStation: drift, helpfulDeployment: deployment } = STORIES;
  let number = 0;
  for (let unit = 0; unit < UNITS; unit++) {
    const daysAgo = DAYS * (1 - (unit + 0.4 * random()) / UNITS);
    const batch = `LOT-${2401 + Math.floor(unit / BATCH_UNITS)}`;
    const board = boardOf(normal, batch);
    const isOldVersion = daysAgo > deployment.daysAgo;
    const [line, operator, revision] = [
      pick(HISTORY_STATIONS.length),
      `Operator ${1 + pick(4)}`,
      random() < 0.5 ? "A" : "B",
    ];
    for (const attempt of [0, 1]) {
      const station = HISTORY_STATIONS[(line + attempt) % HISTORY_STATIONS.length] as string;
      const wornDays = station === drift.name ? Math.max(0, drift.sinceDaysAgo - daysAgo) : 0;
      const values = {
        ...board,
        model: "PB-100",
        firmware: daysAgo > 6 ? "1.4.1" : "1.4.2",
        rail_5v: board.rail_5v + wornDays * drift.voltsADay + 0.001 * normal(),
        rail_3v3: board.rail_3v3 + (isOldVersion ? -0.028 + 0.025 * normal() : 0.001 * normal()),
        efficiency: board.efficiency + 0.1 * normal(),
        lights: random() < 0.006 ? "red" : "two_green",
      };
      const passed = test({
        ...{
          number: number++,
          serial: `PB-${24_001 + unit}`,
          batch,
          revision,
          station,
          operator,
          isOldVersion,
          values,
          random,
        },
        startMs: Math.round(nowMs - daysAgo * DAY_MS) + attempt * 240_000,
        hasStationError: random() < 0.008,
        asksTwice: random() < 0.02,
      });
      if (passed) break;
    }
  }
}
