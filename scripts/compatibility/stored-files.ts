/** Runs a small factory with the built command, and keeps what it leaves on disk. */
import fs from "node:fs";
import path from "node:path";
import { errorBodyOf } from "../../core/api/error-body.ts";
import { runJigline, startJigline } from "../../e2e/support/command.ts";
import { deployFiles } from "../../e2e/support/deploy-files.ts";
import { type Front, startFront } from "../../e2e/support/front.ts";
import { scratchFolder, writeFiles } from "../../e2e/support/scratch.ts";
import { type ServeCommand, startServe } from "../../e2e/support/server-command.ts";
import { eventually, TestScreen } from "../../e2e/support/station.ts";
import { Journal } from "../../station-agent/journal/journal.ts";

const PROCEDURE = {
  "procedure.yaml": `name: Released
version: 1.0.0
unit: {part_number: {default_value: R-1}}
main:
  - key: measure
    name: Measure
    typescript: measure.ts
    measurements:
      - {key: rail, name: Rail, unit: V, min: 3.2, max: 3.4}
      - {key: ramp, name: Ramp, x_axis: {key: time, unit: ms}, y_axis: [{key: volts, unit: V}]}
  - key: look
    name: Look
    ui: {components: [{key: good, type: radio, options: ["yes", "no"], bind: measurements.good}]}
    measurements: [{key: good, name: Good, equals: "yes"}]
`,
  "measure.ts": `export default async ({ measurements, attach, log, step, unit }) => {
  await step("Read the rail", () => { measurements.rail = 3.3; });
  measurements.ramp.x_axis = [0, 1, 2];
  measurements.ramp.y_axis.volts = [0, 1.5, 3.3];
  log.info("Measured 3.3 V at 25 °C");
  await attach.data(unit.serial_number, "serial.txt");
};
`,
};

/** Made again from the rest. */
const LEFT_OUT = /[\\/](files|reserve)$/;

async function testUnit(screen: TestScreen, serial: string, good: "yes" | "no"): Promise<void> {
  await screen.scan(serial);
  await screen.answer(serial, { good });
  await screen.outcomeOf(serial);
}

/** Leaves one run of each kind: delivered, parked, queued and cut short. */
async function work(screen: TestScreen, front: Front): Promise<void> {
  await eventually(() => screen.state.view.procedure);
  await testUnit(screen, "DELIVERED", "yes");
  await eventually(() => screen.state.view.queue.queued === 0);
  const refusal = JSON.stringify(errorBodyOf({ code: "forbidden", message: "Refused, so that it is parked." }));
  front.meddle = (_request, response) => Boolean(response.writeHead(403).end(refusal));
  await testUnit(screen, "PARKED", "no");
  await eventually(() => screen.state.view.queue.parked === 1);
  front.setDown(true);
  await testUnit(screen, "QUEUED", "yes");
  await screen.scan("CUT-SHORT");
  await screen.questionFor("CUT-SHORT");
}

async function runStation({ client, url }: ServeCommand, dataFolder: string): Promise<void> {
  const { id: procedure_id } = await client.procedures.create({ name: "Released" });
  const { token } = await client.stations.create_token(await client.stations.create({ name: "Bench 1", procedure_id }));
  await deployFiles(client, procedure_id, PROCEDURE);
  const front = await startFront(() => url);
  const agent = startJigline(["station", "--port", "0", "--data", dataFolder, "--server", front.url, "--token", token]);
  try {
    const screen = await TestScreen.open((await agent.waitFor(/Operator screen: (\S+)/))[1] ?? "");
    await work(screen, front).finally(() => screen.close());
  } finally {
    await agent.stop("SIGKILL");
    front.close();
  }
}

async function jigline(...args: string[]): Promise<void> {
  const { code, stderr } = await runJigline(args, { env: { ...process.env, DATABASE_URL: "" } });
  if (code !== 0) throw new Error(stderr);
}

export async function makeStoredFiles(folder: string): Promise<void> {
  const dataFolder = scratchFolder({ "station/station.yaml": "version: 1\nkeep: {days: 30, runs: 100}\n" });
  const server = await startServe();
  try {
    await runStation(server, dataFolder);
    await jigline("backup", path.join(folder, "server.backup"), "--data", server.dataFolder);
  } finally {
    await server.stop();
  }
  fs.cpSync(dataFolder, folder, { recursive: true, filter: (source) => !LEFT_OUT.test(source) });
  // Reading closes the run that was cut short, so it comes after the copy.
  await jigline("export", path.join(folder, "outbox.binpack"), "--data", dataFolder);
  const journal = new Journal(dataFolder);
  const executions = await Promise.all((await journal.all()).map((id) => journal.read(id)));
  writeFiles(folder, { "records.json": `${JSON.stringify(executions.flatMap((each) => each?.records ?? []))}\n` });
}
