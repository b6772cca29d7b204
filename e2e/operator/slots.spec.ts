import { expect } from "@playwright/test";
import { stateOf } from "./agent.ts";
import { rackProcedure } from "./rack.ts";
import { scan } from "./scanner.ts";
import { button, expectAccessible, startUnit, test, tile, withAgent } from "./screen.ts";

test.describe("four slots that start on their own scans", () => {
  withAgent(() => ({ procedures: [rackProcedure(4, "independent")] }));

  test("questions are queued and labelled, and each slot keeps its own verdict", async ({ page }) => {
    await startUnit(page, "ASK-1");
    await expect(tile(page, 1)).toContainText("Question");
    await startUnit(page, "ASK-2");
    await expect(page.getByRole("region", { name: "Questions waiting" })).toHaveText("1 waitingSlot 2");
    await startUnit(page, "HOLD-3");
    await scan(page, "ASK-1");
    await expect(page.getByRole("alert").filter({ hasText: /already in/ })).toBeVisible();
    await startUnit(page, "FAIL-4");
    await expect(tile(page, 4)).toContainText(/FAIL.*4\.61 V · Rail voltage/);
    await expect(tile(page, 3)).toContainText("5.02 V");
    await expectAccessible(page);

    await button(page, "Slot 2").tap();
    await page.getByText("Yes", { exact: true }).tap();
    await button(page, "Continue").tap();
    await expect(tile(page, 2)).toHaveAttribute("data-verdict", "PASS");
    await expect(tile(page, 1)).toContainText("Question");
    await expect(page.getByRole("radio", { name: "Yes" })).not.toBeChecked();

    await tile(page, 3).tap();
    await button(page, "Abort Slot 3").tap();
    await expect(tile(page, 3)).toHaveAttribute("data-verdict", "ABORTED");
    await expect(tile(page, 1)).toContainText("Question");
    await button(page, "Slot 1").tap();
    await button(page, "Abort Slot 1").tap();
    await expect(tile(page, 1)).toHaveAttribute("data-verdict", "ABORTED");
  });
});

test.describe("32 slots that start together", () => {
  const agent = withAgent(() => ({ procedures: [rackProcedure(32, "together")] }));

  test("scans fill the slots in turn, and the pedal starts those that are filled", async ({ page }) => {
    for (const serial of ["OK-1", "FAIL-2", "OK-3"]) await startUnit(page, serial);
    await tile(page, 3).tap();
    await button(page, "Take out Slot 3").tap();
    await tile(page, 20).tap();
    await startUnit(page, "ERROR-20");
    expect((await stateOf(agent)).runs).toEqual({});
    await page.keyboard.press("F9");
    await expect(page.locator("[data-verdict]")).toHaveText([
      /Slot 1.*PASS.*OK-1/,
      /Slot 2.*FAIL.*FAIL-2/,
      /Slot 20.*ERROR.*ERROR-20/,
    ]);
    await expectAccessible(page);

    // Looking at a failure must not move the start of the next batch.
    await tile(page, 2).tap();
    await expect(page.getByRole("region", { name: "What failed" })).toContainText("4.61 V");
    await startUnit(page, "NEXT-1");
    await expect(tile(page, 1)).toContainText("NEXT-1");
  });

  for (const [width, height] of [
    [800, 480],
    [1920, 1080],
    [800, 1280],
  ] as const) {
    test(`every tile and action is in view at ${width}×${height}`, async ({ page }) => {
      await page.setViewportSize({ width, height });
      for (const target of [tile(page, 1), tile(page, 32), button(page, "Add unit"), button(page, "Menu")]) {
        await expect(target).toBeInViewport({ ratio: 0.99 });
      }
      const main = await button(page, "Add unit").boundingBox();
      // 20 mm on a 7 inch panel, and on the denser larger ones.
      expect(Math.min(main?.width ?? 0, main?.height ?? 0)).toBeGreaterThanOrEqual(height === 480 ? 105 : 118);
    });
  }
});
