import { describe, expect, test } from "vitest";
import type { Keystroke } from "./layouts.ts";
import { WedgeReader, type WedgeSettings } from "./wedge.ts";

/** A character or key name, a keystroke in full, or a pause in milliseconds. */
type Step = string | Partial<Keystroke> | number;

function play(steps: Step[], settings: Partial<WedgeSettings> = {}, gapMs = 8) {
  const reader = new WedgeReader({ layout: "system", max_gap_ms: 50, min_length: 3, ...settings });
  const seen = { reader, scans: [] as string[], reachedPage: [] as string[] };
  let at = 0;
  for (const step of steps) {
    at += typeof step === "number" ? step : gapMs;
    if (typeof step === "number") continue;
    const given = typeof step === "string" ? { key: step } : step;
    const stroke = { key: "", code: "", shiftKey: false, ctrlKey: false, altKey: false, altGraph: false, at, ...given };
    const { swallow, scan } = reader.press(stroke);
    if (scan) seen.scans.push(scan.text);
    if (!swallow) seen.reachedPage.push(stroke.key);
  }
  return seen;
}

const ctrl = (key: string, code = ""): Step => ({ key, code, ctrlKey: true });
const altCode = (digits: string): Step[] => [...digits].map((key) => ({ key, code: `Numpad${key}`, altKey: true }));

describe("framing", () => {
  test.each(["Enter", "Tab"])("%s ends a scan and never reaches the page", (ending) => {
    const { scans, reachedPage } = play([..."SN-001", ending]);
    expect(scans).toEqual(["SN-001"]);
    expect(reachedPage).not.toContain(ending);
  });

  test("a person's typing is left alone, Enter included", () => {
    expect(play([..."1234", "Enter"], {}, 120)).toMatchObject({ scans: [], reachedPage: [..."1234", "Enter"] });
  });

  test("the Enter after a code too short to count presses nothing", () => {
    expect(play(["7", "Enter"])).toMatchObject({ scans: [], reachedPage: ["7"] });
  });

  test("both halves of CR LF are swallowed, and a later Enter is the person's", () => {
    expect(play([..."SN1", "Enter", "Enter", 900, "Enter"]).reachedPage).toEqual([..."SN1", "Enter"]);
  });

  test("a stall in mid-scan does not cut the serial number", () => {
    expect(play([..."SN-00", 600, ..."1234", "Enter"]).scans).toEqual(["SN-001234"]);
  });

  test("what was typed earlier is no part of a scan", () => {
    expect(play(["x", 400, ..."SN1", "Enter"]).scans).toEqual(["SN1"]);
  });

  test("a text prefix and suffix are removed", () => {
    expect(play([..."*000122521#", "Enter"], { prefix: "*", suffix: "#" })).toMatchObject({ scans: ["000122521"] });
  });

  test("a chord prefix frames a scan at any speed", () => {
    const framing = { prefix: "Ctrl+Q", suffix: "Ctrl+Y" };
    expect(play([ctrl("q"), ..."AB", ctrl("y")], framing, 300)).toMatchObject({
      scans: ["AB"],
      reachedPage: [..."AB"],
    });
  });

  test("silence ends a scan only for a scanner that has no suffix", () => {
    expect(play([..."SN-9"], { suffix: "none" }).reader.silence()?.text).toBe("SN-9");
    expect(play([..."SN-9"]).reader.silence()).toBeUndefined();
  });
});

describe("control characters", () => {
  test("Ctrl+] and Ctrl+6 are kept as separators, and fire no shortcut", () => {
    const steps = ["A", ctrl("]", "BracketRight"), "B", ctrl("6", "Digit6"), "Enter"];
    expect(play(steps)).toMatchObject({ scans: ["A\x1dB\x1e"], reachedPage: ["A", "B"] });
  });

  test("Ctrl+J ends a scan without opening the downloads panel", () => {
    expect(play([..."SN1", ctrl("j", "KeyJ")])).toMatchObject({ scans: ["SN1"], reachedPage: [..."SN1"] });
  });

  test("Alt+029 is a group separator", () => {
    expect(play([..."10xyz", ...altCode("029"), ..."3040", "Enter"]).scans).toEqual(["10xyz\x1d3040"]);
  });

  test("a person's own shortcuts still work", () => {
    expect(play([..."abc", ctrl("a", "KeyA"), 2000, ctrl("6", "Digit6")]).reachedPage).toEqual([..."abca6"]);
  });
});

describe("layouts", () => {
  const key = (key: string, code: string, shiftKey = false): Step => ({ key, code, shiftKey });

  test("a US scanner on a UK computer keeps its quotes", () => {
    const quote = key("@", "Quote", true);
    expect(play([quote, key("a", "KeyA"), quote, "Enter"], { layout: "us" }).scans).toEqual(['"a"']);
  });

  test("a US scanner on a French computer keeps its digits, whatever Caps Lock says", () => {
    const steps = [key("&", "Digit1"), key("é", "Digit2"), key("q", "KeyA", true), key(")", "Minus"), "Enter"];
    expect(play(steps, { layout: "us" }).scans).toEqual(["12A-"]);
  });

  test("a German scanner on a US computer keeps its Z and hyphen", () => {
    const steps = [key("Y", "KeyY", true), key("/", "Slash"), key("1", "Digit1"), "Enter"];
    expect(play(steps, { layout: "de" }).scans).toEqual(["Z-1"]);
  });

  test("an input method cannot swallow a scan", () => {
    const steps = [key("Process", "KeyS", true), key("Process", "KeyN", true), key("Process", "Digit4"), "Enter"];
    expect(play(steps).scans).toEqual(["SN4"]);
  });
});
