import { expect, type Page } from "@playwright/test";
import { GALLERY, lastRun, stateOf } from "./agent.ts";
import { altCode, ctrl, scan, scanKeys } from "./scanner.ts";
import { button, expectAccessible, field, settled, startUnit, test, verdict, withAgent } from "./screen.ts";

const GTIN = "09506000134352";
const GS = ctrl("]", "BracketRight");
const RS = ctrl("6", "Digit6");

async function expectPassed(page: Page, serial: string): Promise<void> {
  await expect(page.getByText(serial, { exact: true })).toBeVisible();
  await expect(verdict(page, "PASS")).toBeVisible();
}

/** Notes each Ctrl or Alt chord that is left for the browser to act on. */
async function watchShortcuts(page: Page): Promise<() => Promise<string[]>> {
  const seen = await page.evaluateHandle(() => {
    const events: KeyboardEvent[] = [];
    window.addEventListener("keydown", (event) => events.push(event), { capture: true });
    return events;
  });
  return () =>
    seen.evaluate((events) =>
      events.filter((event) => (event.ctrlKey || event.altKey) && !event.defaultPrevented).map(({ key }) => key),
    );
}

test.describe("a scanner as it comes", () => {
  const agent = withAgent(() => ({ procedures: [GALLERY] }));

  test("scan, verdict, next scan needs no touch, wherever the focus is", async ({ page }) => {
    await scan(page, "SN-0001");
    await expectPassed(page, "SN-0001");
    await button(page, "Run again").focus();
    await scan(page, "SN 0002", "Tab");
    await expectPassed(page, "SN 0002");
    await button(page, "Details").tap();
    await scan(page, "SN-0003");
    await expectPassed(page, "SN-0003");
    expect((await stateOf(agent)).view.shift.pass).toBe(3);
  });

  test("GS1 and ISO 15434 labels fill serial, part and batch, and fire no shortcut", async ({ page }) => {
    const shortcuts = await watchShortcuts(page);
    const labels = {
      G1: [..."]d201", ...GTIN, ..."10L7", GS, ..."21G1", "Enter"],
      G2: [..."01", ...GTIN, ..."10L7", ...altCode("029"), ..."21G2", "Enter"],
      G3: [..."01", ...GTIN, ..."10L7<GS>21G3", ctrl("j", "KeyJ")],
      G4: [..."[)>", RS, ..."06", GS, ..."1P", ...GTIN, GS, ..."SG4", GS, ..."1TL7", RS, ctrl("d", "KeyD"), "Enter"],
    };
    for (const [serial, keys] of Object.entries(labels)) {
      await scanKeys(page, keys);
      await expectPassed(page, serial);
      expect((await lastRun(agent)).unit).toMatchObject({
        serial_number: serial,
        part_number: GTIN,
        batch_number: "L7",
      });
    }
    expect(await shortcuts()).toEqual([]);
    await startUnit(page, "PLAIN-1");
    await expectPassed(page, "PLAIN-1");
    const { part_number, batch_number } = (await lastRun(agent)).unit ?? {};
    expect([part_number, batch_number]).toEqual(["PB-100", undefined]);
  });

  test("a scan that is refused takes the last PASS off the screen", async ({ page }) => {
    await startUnit(page, "GOOD-1");
    await expectPassed(page, "GOOD-1");
    await scan(page, "WRONG!");
    await expect(field(page, "serial_number")).toContainText("This is not in the expected form");
    await expect(page.getByRole("textbox", { name: "Serial number" })).toHaveValue("WRONG!");
    await expect(verdict(page, "PASS")).toBeHidden();
    await scan(page, "[)>061PPB-100SSN-7");
    await expect(page.getByText("The label could not be read")).toBeVisible();
    await button(page, "Back").tap();
    await expectPassed(page, "GOOD-1");
    await scan(page, "GOOD-2");
    await expectPassed(page, "GOOD-2");
  });

  test("a double scan starts one run", async ({ page }) => {
    const before = (await stateOf(agent)).view.shift.pass;
    await scanKeys(page, [..."TWICE-1", "Enter", ..."TWICE-1", "Enter"]);
    await expect(page.getByText("Scanned twice")).toBeVisible();
    await expectPassed(page, "TWICE-1");
    expect((await stateOf(agent)).view.shift.pass).toBe(before + 1);
  });

  test("a scan's Enter never answers a question, and a pedal never judges", async ({ page }) => {
    await startUnit(page, "ASK-1");
    await settled(page);
    for (const [index, focused] of [button(page, "Continue"), page.getByRole("radio", { name: "Dark" })].entries()) {
      await focused.focus();
      await scanKeys(page, [...`OTHER ${index}`, "Enter", "Enter"]);
      await expect(page.getByText("A unit is under test")).toBeVisible();
    }
    await page.keyboard.press("F9");
    await expect(page.getByText("Answer on the screen first")).toBeVisible();
    await expect(page.getByRole("radio", { name: "Lit" })).toBeChecked();
    expect((await lastRun(agent)).answers).toEqual({});

    await page.getByText("Dark").tap();
    await page.waitForTimeout(400);
    await page.keyboard.down("F9");
    await expect(page.getByText("Unplug the lamp.")).toBeVisible();
    await settled(page);
    // A second `down` is the auto-repeat of a pedal that is still held.
    await page.keyboard.down("F9");
    await page.keyboard.up("F9");
    await page.waitForTimeout(400);
    await expect(page.getByText("Unplug the lamp.")).toBeVisible();
    await page.keyboard.press("F9");
    await expectPassed(page, "ASK-1");
    expect((await lastRun(agent)).answers).toEqual({ lamp: "dark" });
  });

  test("a scan fills a question's text field, and leaves it to be confirmed", async ({ page }) => {
    await page.getByRole("textbox", { name: "Serial number" }).fill("TEXT-1");
    await page.keyboard.press("F9");
    await settled(page);
    await page.getByRole("textbox", { name: "Board code" }).fill("OLD");
    await scan(page, "XYZ");
    await expect(page.getByRole("textbox", { name: "Board code" })).toHaveValue("XYZ");
    expect((await lastRun(agent)).answers).toEqual({});
    await button(page, "Continue").tap();
    await expectPassed(page, "TEXT-1");
  });

  test("the scanner test shows what was read, and starts nothing", async ({ page }) => {
    const before = (await lastRun(agent)).run_id;
    await button(page, "Menu").tap();
    await button(page, "Scanner test").tap();
    await scanKeys(page, ["A", GS, "B", RS, "Enter"]);
    await expect(page.getByRole("dialog")).toContainText("A<GS>B<RS>");
    await scanKeys(page, [..."10xyz", ...altCode("029"), ..."3040", "Tab"]);
    await expect(page.getByRole("dialog")).toContainText(/10xyz<GS>3040.*GS1.*Batchxyz.*Ended byTab/);
    await expectAccessible(page);
    expect((await lastRun(agent)).run_id).toBe(before);
  });
});

test.describe("a scanner with a prefix, a suffix and a US layout", () => {
  withAgent(() => ({
    procedures: [GALLERY],
    settings: { screen: { scale: 1.25, scanner: { prefix: "*", suffix: "Ctrl+Y", layout: "us" } } },
  }));

  test("the prefix stays neither in the serial number nor in a field in focus", async ({ page }) => {
    await scanKeys(page, [..."*000122521", ctrl("y", "KeyY")]);
    await expectPassed(page, "000122521");
    await scan(page, "*TEXT-1");
    await expect(page.getByRole("textbox", { name: "Board code" })).toBeFocused();
    await scan(page, "*ABC");
    await expect(page.getByRole("textbox", { name: "Board code" })).toHaveValue("ABC");
    await button(page, "Continue").tap();
    await expectPassed(page, "TEXT-1");
  });

  test("quotes survive a computer with a UK layout", async ({ page }) => {
    const quote = { key: "@", code: "Quote", shift: true };
    await scanKeys(page, ["{", quote, "a", quote, ...":1}", "Enter"]);
    await expectPassed(page, '{"a":1}');
  });

  test("the scale setting enlarges the targets", async ({ page }) => {
    expect((await button(page, "Start").boundingBox())?.height).toBeGreaterThanOrEqual(150);
  });
});
