import type { StationView } from "../../core/live/view.ts";
import type { RunEvent } from "../../core/run/events.ts";
import type { StationRecord } from "../../core/run/record.ts";
import { startJigline } from "../../e2e/support/command.ts";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { TestScreen } from "../../e2e/support/station.ts";
import { Journal } from "../../station-agent/journal/journal.ts";
import { readJournalFile } from "../../station-agent/journal/journal-file.ts";

const PHASES = 10;
export const MEASUREMENTS = 100;

/** What a real agent showed, journalled and would upload for one unit. The simulated stations repeat it. */
export interface ModelUnit {
  view: StationView;
  events: RunEvent[];
  record: StationRecord;
}

const keys = Array.from({ length: MEASUREMENTS / PHASES }, (_, place) => `rail_${place}`);
const phase = (_: unknown, place: number) => ({
  name: `Phase ${place}`,
  typescript: "measure.ts",
  measurements: keys.map((key) => ({ key, name: key, unit: "V", min: 3.2, max: 3.4 })),
});

const FILES = {
  "procedure.yaml": JSON.stringify({
    name: "Load",
    unit: { part_number: { default_value: "P-1" } },
    main: Array.from({ length: PHASES }, phase),
  }),
  "measure.ts": `export default ({ measurements }) => { for (const key of ${JSON.stringify(keys)}) measurements[key] = 3.3; };`,
};

export async function testModelUnit(): Promise<ModelUnit> {
  const dataFolder = scratchFolder();
  const agent = startJigline(["station", "--port", "0", "--data", dataFolder, "--procedure", scratchFolder(FILES)]);
  try {
    const screen = await TestScreen.open((await agent.waitFor(/Operator screen: (\S+)/))[1] ?? "");
    await screen.scan("MODEL");
    await screen.outcomeOf("MODEL").finally(() => screen.close());
    const journal = new Journal(dataFolder);
    const [id = ""] = await journal.all();
    const record = (await journal.read(id))?.records[0];
    if (record?.outcome !== "PASS") throw new Error(`The model unit did not pass: ${record?.docstring}`);
    return { view: screen.state.view, events: (await readJournalFile(journal.fileOf(id) ?? "")).events, record };
  } finally {
    await agent.stop();
  }
}
