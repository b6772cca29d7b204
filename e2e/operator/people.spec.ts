import { expect } from "@playwright/test";
import { GALLERY, lastRun } from "./agent.ts";
import { rackProcedure } from "./rack.ts";
import { scan } from "./scanner.ts";
import { button, expectAccessible, startUnit, tapKeys, test, verdict, withAgent } from "./screen.ts";

const operators = [
  { name: "Operator 1", badge: "BADGE-0001" },
  { name: "Operator 2", pin: "0042" },
];
const agent = withAgent(() => ({
  procedures: [GALLERY, rackProcedure(2, "together")],
  settings: { sign_in: { required: true, operators }, network: { host_names: ["bench.example"] } },
}));

test("an operator signs in by badge, chooses a procedure, and is stamped on the run", async ({ page }) => {
  await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
  await expectAccessible(page);
  await scan(page, "SN-0001");
  await expect(page.getByText("That badge or PIN is not known")).toBeVisible();
  await scan(page, "BADGE-0001");
  await expect(page.getByRole("button", { name: "Burn-in rack" })).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("button", { name: /^Gallery/ }).tap();
  await expect(page.getByRole("heading", { name: "Scan a unit" })).toBeVisible();
  await startUnit(page, "ASK-1");

  await button(page, "Operator 1").tap();
  await button(page, "Sign out").tap();
  await button(page, "Continue").tap();
  await expect(page.getByText("Unplug the lamp.")).toBeVisible();
  await button(page, "Continue").tap();
  await expect(verdict(page, "PASS")).toBeVisible();
  expect((await lastRun(agent)).operated_by).toBe("Operator 1");
});

test("a PIN is typed on the number pad, and a wrong one signs nobody in", async ({ page }) => {
  await page.locator("header").getByRole("button", { name: "Sign in" }).tap();
  await button(page, "Operator 2").tap();
  const submit = button(page.getByRole("dialog"), "Sign in");
  await tapKeys(page, "0043");
  await submit.tap();
  await expect(page.getByText("That badge or PIN is not known")).toBeVisible();
  await expectAccessible(page);
  await tapKeys(page, "0042");
  await submit.tap();
  await expect(page.locator("header")).toContainText("Operator 2");
  await startUnit(page, "OK-2");
  await expect(verdict(page, "PASS")).toBeVisible();
  expect((await lastRun(agent)).operated_by).toBe("Operator 2");
});

test("a screen that is not at the station shows nothing until it is given the pairing code", async ({ page }) => {
  const [, code = ""] = await agent.command.waitFor(/pairing code (\d+)/);
  // As if through a reverse proxy on the station's computer.
  await page.setExtraHTTPHeaders({ "x-forwarded-for": "192.0.2.1" });
  await page.reload();
  await expect(page.getByRole("heading", { name: "Pair this screen" })).toBeVisible();
  await tapKeys(page, "1");
  await button(page, "Continue").tap();
  await expect(page.getByText("That code was not accepted")).toBeVisible();
  await expectAccessible(page);
  await tapKeys(page, code);
  await button(page, "Continue").tap();
  await expect(page.locator("header")).toContainText("Bench 1");
});
