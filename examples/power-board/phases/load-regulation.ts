import { type Context, sleep } from "jigline";

const STEPS = 25;
const INPUT_VOLTS = 12;

interface Point {
  amps: number;
  rail5v: number;
  rail3v3: number;
}

const percentOff = (volts: number, nominal: number) => (volts / nominal - 1) * 100;

function chartOf(points: Point[]) {
  return {
    x: points.map(({ amps }) => amps),
    y: {
      "5 V": points.map(({ rail5v }) => percentOff(rail5v, 5)),
      "3.3 V": points.map(({ rail3v3 }) => percentOff(rail3v3, 3.3)),
    },
  };
}

function csvOf(points: Point[]): string {
  const rows = points.map(({ amps, rail5v, rail3v3 }) => `${amps.toFixed(2)},${rail5v},${rail3v3}\n`);
  return `load_a,rail_5v,rail_3v3\n${rows.join("")}`;
}

export async function loadRegulation({ board, parameters, measurements, ui, attach, log }: Context<"load_regulation">) {
  const points: Point[] = [];
  for (let step = 0; step <= STEPS; step++) {
    const amps = (parameters.full_load_amps * step) / STEPS;
    await board.setLoad(amps);
    await sleep(parameters.settle_ms);
    const [rail5v, rail3v3] = [await board.volts("5V"), await board.volts("3V3")];
    points.push({ amps, rail5v, rail3v3 });
    ui.load = `${amps.toFixed(2)} A`;
    ui.volts_5v = `${rail5v.toFixed(3)} V`;
    ui.volts_3v3 = `${rail3v3.toFixed(3)} V`;
    ui.curve = chartOf(points);
    ui.sweep = (100 * step) / STEPS;
  }

  const { amps, rail5v, rail3v3 } = points[STEPS] as Point;
  const inputWatts = INPUT_VOLTS * (await board.inputAmps());
  log.info(`At ${amps} A the board draws ${inputWatts.toFixed(1)} W.`);
  measurements.rail_5v = rail5v;
  measurements.rail_3v3 = rail3v3;
  measurements.efficiency = (100 * amps * (rail5v + rail3v3)) / inputWatts;
  attach.data(csvOf(points), "load-sweep.csv");
  await board.setLoad(0);
}
