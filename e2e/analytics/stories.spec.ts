import type { Locator, Page } from "@playwright/test";
import { STORIES } from "../../cli/demo/history-plan.ts";
import { createClient } from "../../core/api/client.ts";
import { startJigline } from "../support/command.ts";
import { test as dashboardTest, expect, expectAccessible } from "../support/dashboard.ts";
import { freshDatabase } from "../support/postgres.ts";
import { scratchFolder } from "../support/scratch.ts";
import { ADMIN, ADMIN_ENVIRONMENT } from "../support/server-command.ts";

const POWER_BOARD = "Power board functional test";

const test = dashboardTest.extend({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const dataFolder = scratchFolder();
      const env = { ...process.env, ...ADMIN_ENVIRONMENT, DATABASE_URL: await freshDatabase() };
      const demo = startJigline(["demo", "--port", "0", "--screen-port", "0", "--data", dataFolder], { env });
      const url = new URL((await demo.waitFor(/Dashboard: +(\S+)\s/))[1] as string).origin;
      await use({ ...demo, url, dataFolder, client: createClient({ url, apiKey: ADMIN.apiKey }) });
      await demo.stop();
    },
    { scope: "worker", timeout: 240_000 },
  ],
});

const link = (within: Page | Locator, name: string | RegExp) => within.getByRole("link", { name, exact: true });
const findings = (page: Page) => page.getByRole("list", { name: "What stands out" });
const standingOut = (page: Page) => page.getByRole("row").filter({ hasText: "Stands out" });

async function openPowerBoard(page: Page): Promise<void> {
  await page.goto("/");
  await link(page, POWER_BOARD).first().click();
  await expect(page.getByRole("figure", { name: "Yield over time" })).toBeVisible();
}

async function openFailing(page: Page, measurement: string): Promise<void> {
  await openPowerBoard(page);
  await link(page.getByRole("list", { name: "Failing measurements" }), measurement).click();
  await expect(page.getByRole("figure", { name: "Individuals chart" }).getByRole("link")).toBeVisible();
}

test("the drifting station is found from the failures that it causes, and a point leads to its run", async ({
  page,
}) => {
  const { name } = STORIES.driftingStation;
  await openFailing(page, "5 V rail at full load");
  await expect(findings(page).getByRole("listitem").first()).toContainText(name);
  await expectAccessible(page);
  await link(findings(page), "Compare by station").click();
  await expect(standingOut(page)).toContainText(name);
  await expectAccessible(page);

  await link(standingOut(page), name).click();
  await expect(page.getByRole("list", { name: "Nelson rules" }).getByRole("listitem").nth(1)).toContainText(
    /\d+ points/,
  );
  await page.getByRole("figure", { name: "Individuals chart" }).getByRole("link").click();
  await expect(page).toHaveURL(/\/runs\/[\w-]{36}/);
  await expect(link(page, name)).toBeVisible();
});

test("the bad batch is found by comparing yield, and its bar leads to its runs", async ({ page }) => {
  const { number } = STORIES.badBatch;
  await openPowerBoard(page);
  await expectAccessible(page);
  await link(findings(page), "Compare by batch").click();
  await expect(standingOut(page)).toContainText(number);
  await link(standingOut(page), number).click();
  const worst = page.getByRole("list", { name: "Failing measurements" }).getByRole("listitem").first();
  await expect(worst).toContainText("Efficiency");
  await link(worst, /runs failed/).click();
  await expect(page.getByRole("table", { name: "Runs" }).getByRole("row").nth(1)).toContainText(/FAIL.*LOT-2403/);
});

test("the deployment that helps is marked on the chart, and stands out", async ({ page }) => {
  await openFailing(page, "3.3 V rail at full load");
  await expect(page.getByRole("figure", { name: "Individuals chart" })).toContainText("Deployed 1.0.0");
  await link(findings(page), "Compare by deployment").click();
  const rows = page.getByRole("table", { name: "Groups" }).getByRole("row");
  await expect(rows.nth(1)).toContainText(STORIES.helpfulDeployment.versionBefore);
  await expect(rows.nth(1).getByRole("cell").last()).toHaveText(/^\d\d(\.\d)?%$/);
  await expect(rows.nth(2).getByRole("cell").last()).toHaveText("0%");
});

test("a limit is tried by typing and by dragging, and stays in the address", async ({ page }) => {
  await openFailing(page, "Efficiency");
  await link(page, "Try a limit").click();
  const outcome = page.getByRole("status", { name: "What would have happened" });
  const minimum = page.getByLabel("Minimum (%)");
  const handle = page.getByRole("slider", { name: "Drag the minimum" });
  await expect(handle).toBeVisible();
  await expect(page.getByText("No past unit would change its verdict.")).toBeVisible();

  await minimum.fill("80");
  await expect(outcome).toContainText(/Cannot be judged[1-9]/);
  await minimum.fill("8,5");
  await expect(page.getByText('"8,5" is not a number.')).toBeVisible();

  await page.getByRole("button", { name: "Reset" }).click();
  await handle.dragTo(page.getByRole("figure", { name: "Histogram" }), { force: true });
  await expect(minimum).not.toHaveValue("85");
  await expect(outcome).toContainText(/Would fail[1-9]/);
  await expect(page).toHaveURL(new RegExp(`min=${await minimum.inputValue()}`));
  await expectAccessible(page);
  await page.reload();
  await page.getByRole("table", { name: "Units that would change" }).getByRole("link").first().click();
  await expect(page).toHaveURL(/\/runs\/[\w-]{36}/);
});

test("the capability table sorts, and leads to charts of texts and waveforms, on a phone in the dark", async ({
  page,
}) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.setViewportSize({ width: 390, height: 800 });
  await openPowerBoard(page);
  await expectAccessible(page);
  await link(page, "Measurements").click();
  const first = page.getByRole("table", { name: "Measurements" }).getByRole("row").nth(1);
  await expect(first).toContainText("3.3 V rail at full load");
  await link(page, "Cpk").click();
  await expect(first).toContainText("5 V rise time");
  await expectAccessible(page);

  await link(page, "Status lights").click();
  await expect(page.getByRole("table", { name: "Values" })).toContainText("two_green");
  await expectAccessible(page);
  await page.goBack();
  await link(page, "Rails at start-up").click();
  await page.getByRole("button", { name: "Zoom in" }).click();
  await expect(page.getByRole("figure", { name: "Rails at start-up" })).toContainText("Showing");
  await expectAccessible(page);
});

test("a unit just tested moves the overview, and joins the history's own limits", async ({ page, api }) => {
  const procedure_id = (await api.procedures.list({ search_query: POWER_BOARD })).data[0]?.id as string;
  const id = (await api.stations.list({ search_query: "Demo station" })).data[0]?.id as string;
  const rail = () =>
    api.analytics.capability({ procedure_id, phase_name: "Load regulation", measurement_name: "rail_3v3" });
  const [{ units }, { n }] = await Promise.all([api.analytics.overview(), rail()]);
  await page.goto("/");
  await expect(page.getByText("Live", { exact: true })).toBeVisible();
  await expectAccessible(page);
  // This board fails before the procedure asks its operator anything.
  await api.stations.start({ id, procedure_id, serial_number: "PB-0666", part_number: "PB-100" });
  await expect(link(page, new RegExp(`^Units today ${units + 1} `))).toBeVisible();
  expect(await rail()).toMatchObject({ n: n + 1, left_out: { other_limits: 0 } });
});
