import { expect } from "@playwright/test";
import { GALLERY, lastRun, stateOf } from "./agent.ts";
import { button, expectAccessible, startUnit, tapKeys, test, verdict, withAgent } from "./screen.ts";

const agent = withAgent(() => ({ procedures: [GALLERY] }));

test("a unit is started by touch alone, and its PASS stays with all that must be in view", async ({ page }) => {
  await expectAccessible(page);
  await page.getByRole("textbox", { name: "Serial number" }).tap();
  await tapKeys(page, "OK-1");
  await button(page, "Start").tap();
  await expect(verdict(page, "PASS")).toBeVisible();
  await expect(page.getByText("OK-1", { exact: true })).toBeVisible();
  await expect(page.getByRole("timer", { name: "Elapsed time" })).toHaveText(/^\d+:\d\d$/);
  for (const fact of ["Gallery", "2.4.1", "Standalone", "1 to upload", "No operator"])
    await expect(page.locator("header")).toContainText(fact);
  await expect(page.getByRole("img", { name: "This shift: 1 passed, 0 failed, 0 not tested" })).toBeVisible();
  await expectAccessible(page);
  await page.reload();
  await expect(verdict(page, "PASS")).toBeVisible();
});

test("FAIL shows each value against its limits, and one tap runs the unit again", async ({ page }) => {
  await startUnit(page, "FAIL-1");
  await expect(verdict(page, "FAIL")).toBeVisible();
  await expect(page.getByText("Set the unit aside", { exact: true })).toBeVisible();
  await expect(page.getByRole("region", { name: "What failed" }).getByRole("listitem")).toHaveText([
    /Rail voltage.*4\.61 V.*4\.8 … 5\.2 V/,
    /Ripple.*72 mV.*≤ 50 mV/,
  ]);
  await expectAccessible(page);
  const { fail } = (await stateOf(agent)).view.shift;
  await button(page, "Run again").tap();
  await expect(page.getByRole("img", { name: `${fail + 1} failed` })).toBeVisible();
  expect((await lastRun(agent)).unit?.serial_number).toBe("FAIL-1");
});

test("a marginal pass says so, and names the value", async ({ page }) => {
  await startUnit(page, "MARGINAL-1");
  await expect(page.locator('[data-verdict="PASS"]')).toContainText(/Marginal.*Rail voltage.*5\.18 V/);
});

test("TIMEOUT names the phase and sets the unit aside", async ({ page }) => {
  await startUnit(page, "TIMEOUT-1");
  await expect(page.locator('[data-verdict="TIMEOUT"]')).toContainText(/TIMEOUT.*Set the unit aside.*Firmware boot/);
});

test("ERROR asks for a technician and still shows the failure", async ({ page }) => {
  await startUnit(page, "ERROR-1");
  await expect(page.locator('[data-verdict="ERROR"]')).toContainText(
    /Call a technician.*multimeter does not answer.*4\.61 V/,
  );
  await expectAccessible(page);
});

test("phases, measurements and logs are a tap away, and abort is still one tap", async ({ page }) => {
  await startUnit(page, "HOLD-1");
  await expect(page.getByRole("heading", { name: "Soak" })).toBeVisible();
  await expect(page.getByRole("progressbar", { name: "Progress" })).toHaveAttribute("aria-valuenow", /^[1-9]\d?$/);
  await button(page, "Details").tap();
  const details = page.getByRole("dialog");
  await expect(
    details.getByRole("listitem").filter({ hasText: "Self test" }).getByRole("img", { name: "PASS" }),
  ).toBeVisible();
  await button(page, "Measurements").tap();
  await expect(details).toContainText(/Rail voltage.*5\.02 V/);
  await expectAccessible(page);
  await button(page, "Logs").tap();
  await expect(details).toContainText("Supply switched on");
  await button(page, "Abort").tap();
  await expect(verdict(page, "ABORTED")).toBeVisible();
});

test("only a confirmed force stop ends a teardown", async ({ page }) => {
  await startUnit(page, "HOLD-STUCK");
  await button(page, "Abort").tap();
  await expect(page.getByRole("heading", { name: "Stopping safely" })).toBeVisible();
  await button(page, "Abort").tap();
  await button(page, "Menu").tap();
  await button(page, "Force stop").tap();
  await expectAccessible(page);
  expect((await lastRun(agent)).abort?.forced).toBe(false);
  await button(page, "Stop without teardown").tap();
  await expect(verdict(page, "ABORTED")).toBeVisible();
  expect((await lastRun(agent)).abort?.forced).toBe(true);
});

test("the screen and the procedure's own texts change language together", async ({ page }) => {
  await startUnit(page, "ASK-1");
  const languages = [
    ["Deutsch", "Galerie", "Leuchtet die Lampe?", "Weiter"],
    ["Español", "Galería", "¿Está encendido el piloto?", "Continuar"],
    ["中文", "组件展示", "指示灯亮了吗？", "继续"],
  ] as const;
  for (const [name, procedure, question, action] of languages) {
    await page
      .locator("header")
      .getByRole("button", { name: /: [A-Z]{2}$/ })
      .tap();
    await button(page, name).tap();
    await expect(page.getByRole("heading", { level: 1 })).toContainText(procedure);
    await expect(page.getByRole("radiogroup", { name: question })).toBeVisible();
    await expect(button(page, action)).toBeVisible();
  }
  await page.reload();
  await button(page, "中止").tap();
  await expect(verdict(page, "已中止")).toBeVisible();
  await button(page, "详情").tap();
  await button(page, "测量值").tap();
  await expect(page.getByRole("dialog")).toContainText("电压");
  const fonts = await page.evaluate(async () =>
    [...(await document.fonts.ready)].filter(({ status }) => status === "loaded").map(({ family }) => family),
  );
  expect(fonts).toEqual(expect.arrayContaining(["Inter Variable", "Noto Sans SC Variable"]));
});
