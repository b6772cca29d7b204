/** The terminal view in a real pty. tmux is the terminal, so the tests read what a person would see. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { JIGLINE_BIN, startJigline } from "./support/command.ts";
import { lacks } from "./support/peers.ts";
import { type Files, scratchFolder } from "./support/scratch.ts";

const OPTIONS = "options: [{label: Alpha, value: a, image: a.svg}, {label: Beta, value: b}, {label: Gamma, value: c}]";
const EVERY_INPUT = `name: Inputs
main:
  - name: Ask
    ui:
      components:
        - {key: text, type: text_input, label: Code, prefix: SN-, pattern: '\\d+', pattern_message: Digits only}
        - {key: notes, type: textarea}
        - {key: torque, type: number_input, min: 0, max: 12, step: 0.1, suffix: Nm, bind: measurements.torque}
        - {key: level, type: slider, max: 10, step: 0.5}
        - {key: closed, type: switch}
${["radio", "select", "image_choice", "checklist", "multiselect", "image_checklist"].map((type) => `        - {key: ${type}, type: ${type}, ${OPTIONS}}`).join("\n")}
    measurements: [{name: Torque, unit: Nm, min: 1, max: 2}]`;
const ANSWERS = {
  ...{ text: "42", notes: "one\ntwo", torque: 2.5, level: 1, closed: false },
  ...{
    radio: "b",
    select: "c",
    image_choice: "a",
    checklist: ["a", "c"],
    multiselect: ["b", "c"],
    image_checklist: ["a"],
  },
};
const IDENTITY = ["--serial", "S1", "--part", "P"];

const recordsIn = (folder: string) => JSON.parse(fs.readFileSync(path.join(folder, "record.json"), "utf8"));

function runInTerminal(files: Files, args: string[], environment = "NO_COLOR=") {
  const folder = scratchFolder(files);
  const tmux = (...words: string[]) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", path.join(folder, "tmux"), ...words], {
      encoding: "utf8",
      cwd: folder,
    });
  const command = `${environment} "${process.execPath}" "${JIGLINE_BIN}" run . --data data --record record.json ${args.join(" ")}`;
  tmux(
    "new-session",
    "-d",
    "-x",
    "100",
    "-y",
    "40",
    `${command}; echo "exit $? $(stty -a | grep -o -- '-*icanon')"; cat`,
  );
  onTestFinished(() => void tmux("kill-session"));
  const screen = (...flags: string[]) => tmux("capture-pane", "-p", "-J", "-S", "-200", ...flags);
  return {
    folder,
    screen,
    keys: (...keys: string[]) => tmux("send-keys", ...keys),
    sees: (text: RegExp) => expect.poll(screen).toMatch(text),
  };
}

describe.skipIf(lacks("tmux"))("in a terminal", () => {
  test("every input is answered from the keyboard, and the verdict shows what failed", async () => {
    const { folder, keys, sees } = runInTerminal({ "procedure.yaml": EVERY_INPUT }, []);
    await sees(/\? Serial number/);
    keys("S1", "Enter", "P", "Enter");
    await sees(/\? Code/);
    keys("4x", "Enter");
    await sees(/Digits only/);
    keys("42", "Enter", "one", "C-j", "two", "Enter", "2,4", "Up", "Enter", "Right", "Right", "Enter", "n", "Enter");
    await sees(/\( \) 1\. Alpha \[picture: a\.svg\]/);
    keys("Enter");
    await sees(/An answer is required/);
    keys("SN-0001", "Enter");
    await sees(/one of the options/);
    keys(
      "Down",
      "Down",
      "Enter",
      "gamma",
      "Enter",
      "1",
      "Enter",
      "Space",
      "Up",
      "Space",
      "Enter",
      "2,3",
      "Enter",
      "Down",
      "Space",
      "Enter",
    );
    await sees(/FAIL +S1.*\n.*Ask › Torque: 2\.5 Nm, expected 1 … 2 Nm[\s\S]*exit 1 icanon/);
    expect(recordsIn(folder)[0].phases[0].answers).toEqual(ANSWERS);
  });

  test("displays are live, no text can send an escape code, and Ctrl+C still runs teardown", async () => {
    const files = {
      "procedure.yaml": `name: "Live\\e[2J"
main:
  - name: Flash
    typescript: flash.ts
    ui:
      components:
        - {key: done, type: progress, label: Written}
        - {key: volts, type: text, label: Volts, color: red}
        - {key: trace, type: chart, label: Trace}
        - {type: image, label: Board, default_value: board.png}
teardown: [{name: Power off, executable: {command: exit 0}}]`,
      "flash.ts": `import { sleep } from "jigline";
export default async function ({ ui, log }) {
  log.info("\\x1b[32mgreen\\x1b[2J\\x9b\\nPASS");
  for (let done = 1; done <= 75; done++) ui.done = done;
  ui.volts = "5.02";
  ui.trace = [1, 2, 3];
  await sleep("1m");
}`,
    };
    const { keys, sees, screen } = runInTerminal(files, IDENTITY, "NO_COLOR=1");
    await sees(/Written: █+░+ 75%\n +Volts: 5\.02\n +Trace: ▁▅█ 3 .*\n +Board: \[picture: board\.png\]/);
    expect(screen()).toMatch(/^Live\n[\s\S]*green.*\n {4}PASS/m);
    expect(screen("-e")).not.toContain("\x1b");
    keys("C-c");
    await sees(/✓ Power off[\s\S]*ABORTED +S1[\s\S]*exit 130 icanon/);
    expect(screen()).not.toContain("Written");
  });

  test("many slots are a grid, and their prompts come one at a time, by slot", async () => {
    const yaml = `name: Panel
execution: {slots: 9}
unit: {auto_identify: true, serial_number: {default_value: "{slot}"}, part_number: {default_value: P}}
main: [{name: Look, ui: {requires_input: true, components: [{type: text, default_value: Read me}]}}]`;
    const { keys, sees } = runInTerminal({ "procedure.yaml": yaml }, []);
    await sees(/Slot 1 +0% \? +Slot 2 +0% \?[\s\S]*8 more waiting/);
    keys("a scan", "Enter");
    await sees(/Enter alone/);
    for (let slot = 1; slot <= 9; slot++) {
      await sees(new RegExp(`\\[Slot ${slot}\\] Look\\n +Read me\\n(.*alone.*\\n)? +Enter continues`));
      keys("Enter");
    }
    await sees(/PASS +\[Slot 9\] slot_9[\s\S]*exit 0/);
  });

  test("a prompt that ends elsewhere is taken off the screen", async () => {
    const files = {
      "procedure.yaml":
        "name: Gone\nmain: [{name: A, typescript: a.ts, ui: {components: [{type: switch, label: Lit}]}}]",
      "a.ts": `import fs from "node:fs";
export default async function ({ phase }) {
  while (!fs.existsSync("go")) await new Promise((resolve) => setTimeout(resolve, 20));
  phase.fail("no power");
}`,
    };
    const { folder, sees, screen } = runInTerminal(files, IDENTITY);
    await sees(/\? Lit/);
    fs.writeFileSync(path.join(folder, "go"), "");
    await sees(/withdrawn[\s\S]*exit 1/);
    expect(screen()).not.toContain("Lit");
  });
});

describe("with no terminal", () => {
  async function runWithInput(input: string) {
    const cwd = scratchFolder({ "procedure.yaml": EVERY_INPUT });
    const command = startJigline(["run", ".", "--data", "data", "--record", "record.json", ...IDENTITY], { cwd });
    command.child.stdin.end(input);
    return { ...(await command.finished), record: recordsIn(cwd)[0] };
  }

  test("each input is a question that takes a line, and a bad line is asked again", async () => {
    const { stdout, record } = await runWithInput("x\n42\none\\\ntwo\n13\n2.5\n1\nno\nb\nGamma\n1\n1 3\nb,c\nalpha\n");
    expect(record.phases[0].answers).toEqual(ANSWERS);
    expect(stdout).toMatch(/Digits only[\s\S]*at most 12[\s\S]*1\. Alpha \[picture: a\.svg\][\s\S]*FAIL/);
    expect(stdout).not.toContain("\x1b");
  });

  test("input that ends too soon makes the run ERROR, and does not hang it", async () => {
    const { code, record } = await runWithInput("42\n");
    expect([code, record.outcome]).toEqual([1, "ERROR"]);
  });
});
