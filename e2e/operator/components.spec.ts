import { expect, type Locator } from "@playwright/test";
import { GALLERY, lastRun } from "./agent.ts";
import { button, expectAccessible, field, settled, startUnit, tapKeys, test, verdict, withAgent } from "./screen.ts";

const agent = withAgent(() => ({ procedures: [GALLERY] }));

async function sizeOf(element: Locator) {
  const { width = 0, height = 0 } = (await element.boundingBox()) ?? {};
  return { width: Math.round(width), height: Math.round(height) };
}

const isLoaded = (picture: Locator) =>
  expect.poll(() => picture.evaluate((image: HTMLImageElement) => image.naturalWidth)).toBeGreaterThan(0);

test("text is typed on the screen's own keyboard, and checked by every rule of its field", async ({ page }) => {
  await startUnit(page, "TEXT-1");
  const code = page.getByRole("textbox", { name: "Board code" });
  const notes = page.getByRole("textbox", { name: "Notes" });
  await expect(field(page, "code")).toContainText(/It is printed beside the connector\.SN-\/EU/);
  await expect(code).toHaveAttribute("placeholder", "ABC");
  await expect(notes).toHaveAttribute("rows", "4");
  await expect(notes).toHaveAttribute("placeholder", "Anything odd");

  await button(page, "Continue").tap();
  await expect(field(page, "code")).toContainText("This needs an answer");
  await code.tap();
  for (const [keys, problem] of [
    ["AB", "At least 3 characters"],
    ["1", "Capital letters only"],
    ["234", "At most 5 characters"],
  ] as const) {
    await tapKeys(page, keys);
    await expect(field(page, "code")).toContainText(problem);
  }
  await expectAccessible(page);
  await tapKeys(page, ["Backspace", "Backspace", "Backspace", "Backspace", "C", "Space", "Done"]);

  await notes.fill("far too long a note");
  await expect(field(page, "notes")).toContainText("At most 10 characters");
  await notes.clear();
  await notes.tap();
  await tapKeys(page, ["o", "New line", "Shift", "K"]);
  await button(page, "Continue").tap();
  await expect(verdict(page, "PASS")).toBeVisible();
  const run = await lastRun(agent);
  expect(run.answers).toEqual({ code: "ABC", spaced: " x ", notes: "o\nK" });
  expect(run.phases?.find(({ name }) => name === "Text")?.attempts[0]?.measurements[0]?.measured_value).toBe("ABC");
});

test("a number is entered by pad, stepper or slider, with a point or a comma", async ({ page }) => {
  await startUnit(page, "NUMBER-1");
  const volts = page.getByRole("textbox", { name: "Target voltage" });
  await expect(field(page, "volts")).toContainText(/DCV0 to 12 V/);
  await expect(volts).toHaveAttribute("placeholder", "0.0");
  await tapKeys(page, "13");
  await button(page, "Continue").tap();
  await expect(field(page, "volts")).toContainText("At most 12");
  await expect(field(page, "torque")).toContainText("This needs an answer");
  await tapKeys(page, ["Change sign"]);
  await expect(field(page, "volts")).toContainText("At least 0");
  await tapKeys(page, ["Clear", ..."3.25"]);
  await expect(field(page, "volts")).toContainText("In steps of 0.1");
  await expectAccessible(page);
  await button(field(page, "volts"), "More").tap();
  await expect(volts).toHaveValue("3.3");
  await volts.fill("3,4");
  await tapKeys(page, ["Done"]);

  await page.getByRole("slider", { name: "Torque" }).tap();
  await button(field(page, "torque"), "Less").tap();
  await expect(field(page, "torque")).toContainText("4.5 Nm");
  await button(page, "Continue").tap();
  await expect(verdict(page, "PASS")).toBeVisible();
  expect((await lastRun(agent)).answers).toEqual({ volts: 3.4, torque: 4.5 });
});

test("switches, radios, checklists and dropdowns give their kinds of value", async ({ page }) => {
  await startUnit(page, "CHOICE-1");
  await button(page, "Continue").tap();
  for (const key of ["cover", "finish", "line", "checks"])
    await expect(field(page, key)).toContainText("This needs an answer");
  await expect(page.getByRole("radio", { name: "Locked" })).toBeChecked();
  await expect(page.getByRole("combobox", { name: "Production line" })).toHaveText("Choose a line");
  await expect(page.getByRole("combobox", { name: "Defects" })).toHaveText("Select...");

  await page.getByRole("combobox", { name: "Production line" }).tap();
  await expectAccessible(page);
  for (const label of ["Line B", "No", "Scratched", "Antenna", "Supply"])
    await page.getByText(label, { exact: true }).tap();
  await expect(page.getByRole("combobox", { name: "Production line" })).toHaveAttribute("aria-expanded", "false");
  await page.getByRole("combobox", { name: "Defects" }).tap();
  for (const name of ["Stain", "Chip", "Crack", "Crack"]) await page.getByRole("checkbox", { name }).tap();
  await button(page, "Continue").tap();
  await expect(verdict(page, "PASS")).toBeVisible();
  expect((await lastRun(agent)).answers).toEqual({
    cover: false,
    door: true,
    finish: "Scratched",
    line: "b",
    checks: ["Supply", "Antenna"],
    defects: ["Chip", "Stain"],
  });
});

test("every choice can be made from a keyboard alone", async ({ page }) => {
  await startUnit(page, "CHOICE-2");
  await settled(page);
  const keys = "Tab Space Tab ArrowDown Tab Space Tab Enter Tab ArrowDown Enter Tab Space Enter";
  for (const key of keys.split(" ")) await page.keyboard.press(key, { delay: 90 });
  await expect(verdict(page, "PASS")).toBeVisible();
  expect((await lastRun(agent)).answers).toEqual({
    cover: true,
    door: false,
    finish: "Smooth",
    line: "b",
    checks: ["Supply"],
    defects: [],
  });
});

test("pictures are chosen from a grid of the shape and size asked for", async ({ page }) => {
  await startUnit(page, "PICTURE-1");
  const [shapes, marks] = [field(page, "shape").locator("img"), field(page, "marks").locator("img")];
  await expect(shapes).toHaveCount(3);
  for (const picture of await page.locator("img").all()) await isLoaded(picture);
  const { width, height } = await sizeOf(shapes.first());
  expect(width).toBe(height);
  await expect(shapes.first()).toHaveCSS("object-fit", "contain");
  await expect(page.getByRole("radiogroup")).toHaveCSS("grid-template-columns", /^repeat\(2,/);
  expect(await sizeOf(marks.first())).toEqual({ width: 160, height: 90 });
  await expect(marks.first()).toHaveCSS("object-fit", "cover");
  await expect(field(page, "marks").getByRole("group")).toHaveCSS("grid-template-columns", /^repeat\(3,/);
  await expectAccessible(page);

  for (const picture of [shapes.nth(1), marks.nth(1), marks.nth(0)]) await picture.tap();
  await button(page, "Continue").tap();
  await expect(verdict(page, "PASS")).toBeVisible();
  expect((await lastRun(agent)).answers).toEqual({ shape: "pointed", marks: ["circle", "triangle"] });
});

test("text, progress and a chart follow the phase to its last value", async ({ page }) => {
  await startUnit(page, "LIVE-1");
  const reading = page.getByText("4.97 V");
  await expect(page.getByRole("progressbar", { name: "Points taken" })).toHaveAttribute("aria-valuenow", "200");
  await expect(page.locator('[data-display="done"]')).toContainText("100%");
  await expect(page.getByRole("img", { name: "Output" })).toHaveAttribute("data-points", "200");
  await expect(page.getByRole("img", { name: "Output" }).locator("canvas")).toBeVisible();
  await expect(reading).toHaveCSS("font-family", /mono/);
  await expect(reading).toHaveClass(/text-lime/);
  expect((await sizeOf(reading)).height).toBeGreaterThan(2 * (await sizeOf(page.getByText("Live voltage"))).height);
  await expectAccessible(page);
  await button(page, "Continue").tap();
  await expect(verdict(page, "PASS")).toBeVisible();
});

test("a picture is swapped in place, and no label, value or SVG runs script", async ({ page }) => {
  await startUnit(page, "BRIEFING-1");
  const photo = page.getByRole("img", { name: "Reference" });
  await expect(photo).toHaveAttribute("src", /pointed\.svg/);
  await isLoaded(photo);
  const { width, height } = await sizeOf(photo);
  expect(width / height).toBeCloseTo(16 / 9, 1);
  expect(width).toBeLessThanOrEqual(0.8 * (await sizeOf(page.locator('[data-display="photo"]'))).width + 1);
  await expect(photo).toHaveCSS("object-fit", "contain");
  expect((await sizeOf(page.getByRole("img", { name: "Strip" }))).height).toBe(80);
  await expect(page.getByRole("img", { name: "Strip" })).toHaveCSS("object-fit", "cover");
  await expect(page.locator('[data-display="words"]')).toHaveText(
    "<img src=x onerror=alert(1)><script>alert(2)</script>",
  );
  await button(page, "Continue").tap();
  await expect(verdict(page, "PASS")).toBeVisible();
});
