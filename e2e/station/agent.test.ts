import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { loadProcedure } from "../../procedure/load.ts";
import type { Offer, OpenSource } from "../../station-agent/agent/procedure-source.ts";
import { Journal } from "../../station-agent/journal/journal.ts";
import { runJigline, startJigline } from "../support/command.ts";
import { scratchFolder, writeFiles } from "../support/scratch.ts";
import { eventually, TestScreen } from "../support/station.ts";
import { openStation } from "./fixtures.ts";
import { questionProcedure } from "./question-procedure.ts";

const slotted = (start: string) => [
  scratchFolder(
    questionProcedure("Rack", `execution: {start: ${start}, slots: [{key: a, name: A}, {key: b, name: B}]}`),
  ),
];

async function recordsIn(dataFolder: string) {
  const journal = new Journal(dataFolder);
  const read = await Promise.all((await journal.outgoing()).map((id) => journal.read(id)));
  return read.flatMap((closed) => closed?.records ?? []);
}

describe("the loop", () => {
  test("units are tested with no server, and their runs and the shift's counts outlive a restart", async () => {
    const { dataFolder, test: run, close } = await openStation();
    expect([await run("U-1"), await run("U-2", "no")]).toEqual(["PASS", "FAIL"]);
    await close();
    const { view } = (await openStation({ dataFolder })).screen.state;
    expect(view).toMatchObject({ link: "none", queue: { queued: 2 }, shift: { pass: 1, fail: 1, other: 0 } });
  });

  test("a second screen comes back to the open prompt, a bad answer leaves it open, and the first good one wins", async () => {
    const { screen, url } = await openStation();
    await screen.scan("U-1");
    const request_id = await screen.questionFor("U-1");
    const second = await TestScreen.open(url);
    expect(await second.questionFor("U-1")).toBe(request_id);
    expect(await second.send({ type: "answer", request_id, values: { good: "maybe" } })).toBe("invalid_argument");
    expect(await second.send({ type: "answer", request_id, values: { good: "no" } })).toBe("ok");
    expect(await screen.send({ type: "answer", request_id, values: { good: "yes" } })).toBe("conflict");
    expect(await screen.outcomeOf("U-1")).toBe("FAIL");
    second.close();
  });

  test("a double scan starts one unit, and a busy station takes no other", async () => {
    const { screen } = await openStation();
    expect(await Promise.all([screen.scan("U-1"), screen.scan("u-1"), screen.scan("U-2")])).toEqual([
      "ok",
      "double_scan",
      "station_busy",
    ]);
  });

  test("a command that is not one is refused, and the station goes on", async () => {
    const { screen, test: run } = await openStation();
    for (const junk of [
      null,
      7,
      { type: "explode" },
      { type: "identify" },
      { type: "identify", values: { serial_number: "x".repeat(61) } },
    ]) {
      expect(await screen.send(junk as never)).toBe("invalid_argument");
    }
    expect(await run("U-1")).toBe("PASS");
  });

  test("an aborted unit can be run again with one command", async () => {
    const { screen, dataFolder } = await openStation();
    expect(await screen.send({ type: "run_again" })).toBe("nothing_to_start");
    await screen.scan("U-1");
    await screen.questionFor("U-1");
    await screen.send({ type: "abort" });
    expect(await screen.outcomeOf("U-1")).toBe("ABORTED");
    await screen.send({ type: "run_again" });
    await screen.answer("U-1", { good: "yes" });
    expect(await screen.outcomeOf("U-1")).toBe("PASS");
    expect((await recordsIn(dataFolder)).map((record) => record.outcome)).toEqual(["ABORTED", "PASS"]);
  });
});

describe("slots", () => {
  test("slots that start together wait for the last, and one left empty shows no old verdict", async () => {
    const { screen } = await openStation({ folders: slotted("together") });
    await screen.scan("U-1");
    await eventually(() => screen.state.view.slots[0]?.pending);
    expect(screen.state.runs).toEqual({});
    await screen.scan("U-2");
    for (const serial of ["U-1", "U-2"]) await screen.answer(serial, { good: "yes" });
    expect(await screen.outcomeOf("U-2")).toBe("PASS");
    await screen.scan("U-3");
    await screen.send({ type: "start_now" });
    await screen.questionFor("U-3");
    expect(screen.state.view.slots[1]?.run).toBeNull();
  });

  test("a serial under test in one slot is refused in another, and may move there once it is done", async () => {
    const { screen } = await openStation({ folders: slotted("independent") });
    await screen.scan("U-1", "a");
    await screen.scan("U-2", "b");
    await screen.answer("U-2", { good: "no" });
    expect(await screen.outcomeOf("U-2")).toBe("FAIL");
    expect(await screen.scan("u-1", "b")).toBe("serial_in_other_slot");
    await screen.answer("U-1", { good: "yes" });
    await screen.outcomeOf("U-1");
    expect(await screen.scan("U-1", "b")).toBe("ok");
    await screen.questionFor("U-1");
    expect(screen.state.view.slots.map((slot) => slot.run !== null)).toEqual([false, true]);
  });
});

describe("procedures", () => {
  test("the operator's choice holds during a unit and across a restart", async () => {
    const folders = ["One", "Two"].map((name) => scratchFolder(questionProcedure(name)));
    const { screen, dataFolder, close } = await openStation({ folders });
    const [one, two] = screen.state.view.procedures.map(({ id }) => ({ type: "select_procedure", id }) as const);
    expect(await screen.scan("U-1")).toBe("no_procedure");
    await screen.send(two);
    await screen.scan("U-1");
    expect(await screen.send(one)).toBe("station_busy");
    await close();
    expect((await openStation({ folders, dataFolder })).screen.state.view.procedure?.name).toBe("Two");
  });

  test("a unit ends on the version that it began with, and a version that cannot run leaves the old one", async () => {
    const offerOf = async (revision: string, more = "", files = {}): Promise<Offer> => {
      const loaded = await loadProcedure(
        scratchFolder({ ...questionProcedure("P", `version: "${revision}"\n${more}`), ...files }),
      );
      return { id: "p", revision, preview: false, procedure: loaded.procedure, folder: loaded.folder };
    };
    let offer = await offerOf("1");
    let announce = () => {};
    const source: OpenSource = async ({ changed }) => {
      announce = changed;
      return { offers: () => [offer], problem: () => undefined, close() {} };
    };
    const { screen, dataFolder, test: run } = await openStation({ sources: [source] });
    await screen.scan("U-1");
    offer = await offerOf("2");
    announce();
    await screen.answer("U-1", { good: "yes" });
    await screen.outcomeOf("U-1");
    await run("U-2");
    offer = await offerOf("3", "setup: [{name: Broken, typescript: broken.ts}]", {
      "broken.ts": 'import "./absent.ts";\nexport default () => {};',
    });
    announce();
    expect((await eventually(() => screen.state.view.problem)).message).toContain("absent.ts");
    await run("U-3");
    expect((await recordsIn(dataFolder)).map((record) => record.procedure_version)).toEqual(["1", "2", "2"]);
  });

  test("when the selected procedure is withdrawn, the next scan does not run the one that is left", async () => {
    const load = async (id: string) => ({
      id,
      revision: "1",
      preview: false,
      ...(await loadProcedure(scratchFolder(questionProcedure(id)))),
    });
    const offers = [await load("One")];
    const { screen } = await openStation({
      sources: [async () => ({ offers: () => offers, problem: () => undefined, close() {} })],
    });
    expect(screen.state.view.procedure?.name).toBe("One");
    offers[0] = await load("Two");
    expect(await screen.scan("U-1")).toBe("no_procedure");
  });

  test("an edit to a local procedure is taken up", async () => {
    const folder = scratchFolder(questionProcedure());
    const { screen } = await openStation({ folders: [folder] });
    writeFiles(folder, questionProcedure("Inspection", "version: second"));
    expect(await eventually(() => screen.state.view.procedure?.version)).toBe("second");
  });
});

describe("sign-in", () => {
  const settings = {
    "station.yaml":
      "sign_in:\n  required: true\n  operators:\n    - {name: Operator 1, badge: 00421337}\n    - {name: Operator 2, pin: 0042}\n",
  };

  test("no unit starts without an operator, who is stamped on the run even after signing out", async () => {
    const { screen, dataFolder } = await openStation({ dataFolder: scratchFolder(settings) });
    expect(await screen.scan("U-1")).toBe("sign_in_required");
    expect(await screen.send({ type: "sign_in", badge: "421337" })).toBe("sign_in_refused");
    expect(await screen.scan("00421337")).toBe("ok");
    expect(await screen.scan("U-1")).toBe("ok");
    await screen.send({ type: "sign_out" });
    await screen.answer("U-1", { good: "yes" });
    expect(await screen.outcomeOf("U-1")).toBe("PASS");
    expect(await recordsIn(dataFolder)).toMatchObject([{ serial_number: "U-1", operated_by: "Operator 1" }]);
    expect(JSON.stringify(screen.updates)).not.toContain("00421337");
  });

  test("a PIN cannot be guessed quickly", async () => {
    const { screen } = await openStation({ dataFolder: scratchFolder(settings) });
    const withPin = (pin: string) =>
      screen.send({ type: "sign_in", operator: screen.state.view.sign_in.operators[0]?.id, pin });
    expect(await withPin("0042")).toBe("ok");
    for (const pin of ["1", "2", "3", "4", "42"]) expect(await withPin(pin)).toBe("sign_in_refused");
    expect(await withPin("0042")).toBe("rate_limited");
  });
});

describe("the command", () => {
  test("a second agent on the folder is refused, and a unit cut off by kill -9 comes back as ABORTED", async () => {
    const [dataFolder, folder] = [scratchFolder(), scratchFolder(questionProcedure())];
    const args = ["station", "--port", "0", "--data", dataFolder, "--procedure", folder];
    const agent = startJigline(args);
    const screen = await TestScreen.open((await agent.waitFor(/Operator screen: (\S+)/))[1] as string);
    await screen.scan("U-1");
    await screen.questionFor("U-1");
    const rival = await runJigline(args);
    await agent.stop("SIGKILL");
    expect(rival.stderr).toContain("already running");
    const after = await openStation({ dataFolder, folders: [folder] });
    expect(await after.screen.outcomeOf("U-1")).toBe("ABORTED");
    expect(after.screen.state.view.queue.queued).toBe(1);
  });

  test("a busy port is named, and leaves the data folder free", async () => {
    const port = Number(new URL((await openStation()).url).port);
    const dataFolder = scratchFolder();
    await expect(openStation({ dataFolder, port })).rejects.toMatchObject({ code: "port_unavailable" });
    expect(await (await openStation({ dataFolder })).test("U-1")).toBe("PASS");
  });

  test.each([
    ["station.yaml", "version: 2\nhologram: true\n"],
    ["station/state.json", '{"format_version": 2}'],
    ["station/credential.json", '{"format_version": 2}'],
    ["station/results.jsonl", '{"format_version": 2}\n'],
    ["station/outbox/x.json", '{"format_version": 2}'],
  ])("a later release's %s is refused", async (name, text) => {
    await expect(openStation({ dataFolder: scratchFolder({ [name]: text }) })).rejects.toMatchObject({
      code: "newer_format",
    });
  });

  test("install writes a unit in which odd paths stay one word", async () => {
    const data = `${scratchFolder()}/50% of "$HOME"`;
    const { stdout } = await runJigline([
      "station",
      "install",
      "--data",
      data,
      "--run-as",
      "tester",
      "--output",
      `${data}/a.service`,
      "--json",
    ]);
    const unit = fs.readFileSync(JSON.parse(stdout).file, "utf8");
    expect(unit).toMatch(/^ExecStart=.* "station" "--data" ".*\/50%% of \\"\$\$HOME\\""$/m);
    expect(unit).toContain("User=tester\n");
    expect(unit).toContain("KillMode=mixed\n");
  });
});
