import fs from "node:fs";
import path from "node:path";
import { expect, type Page } from "@playwright/test";
import { openDatabase } from "../server/database/open.ts";
import { scan } from "./operator/scanner.ts";
import { button, openScreen, settled, test, verdict } from "./operator/screen.ts";
import { startJigline } from "./support/command.ts";
import { scratchFolder } from "./support/scratch.ts";

async function startDemo(dataFolder: string) {
  const args = ["demo", "--port", "0", "--screen-port", "0", "--data", dataFolder];
  // In a group of its own, which is what a terminal sends Ctrl+C to.
  const command = startJigline(args, { detached: true, env: { ...process.env, DATABASE_URL: "" } });
  const [, signInUrl = "", screenUrl = ""] = await command.waitFor(/Dashboard: +(\S+)\s+Operator screen: +(\S+)/);
  const interrupt = () => {
    if (command.child.exitCode === null) process.kill(-(command.child.pid as number), "SIGINT");
    return command.finished;
  };
  return { signInUrl, screenUrl, url: new URL(signInUrl).origin, interrupt };
}

async function testTwoBoards(page: Page, url: string): Promise<void> {
  await openScreen(page, url);
  await expect(page.getByText("PB-0666")).toBeVisible();
  await expect(page.getByText("Simulator: no real unit is tested")).toBeVisible();
  await scan(page, "PB-1001");
  await expect(page.getByText(/^3\.\d{3} V$/)).toBeVisible();
  await expect(page.getByRole("progressbar").first()).toBeVisible();
  await settled(page);
  const pictures = page.getByRole("main").locator("img");
  await expect
    .poll(() => pictures.evaluateAll((all: HTMLImageElement[]) => all.map((each) => each.naturalWidth > 0)))
    .toEqual([true, true, true]);
  await page.getByText("Two green", { exact: true }).tap();
  await button(page, "Continue").tap();
  await expect(verdict(page, "PASS")).toBeVisible();

  await scan(page, "PB-0666");
  await expect(verdict(page, "FAIL")).toBeVisible();
  await expect(page.getByText("3.3 V rail at full load")).toBeVisible();
}

async function openRunOf(page: Page, url: string, serial: string): Promise<void> {
  await page.goto(`${url}/runs?serial_numbers=${serial}`);
  await page.getByRole("table", { name: "Runs" }).locator("tbody a").first().click();
  await expect(page).toHaveURL(/\/runs\/[\w-]{36}/);
}

test("a newcomer tests two boards, finds them in the dashboard, and still has them after Ctrl+C", async ({ page }) => {
  const dataFolder = scratchFolder();
  let demo = await startDemo(dataFolder);
  try {
    await testTwoBoards(page, demo.screenUrl);
    await page.goto(demo.signInUrl);
    await openRunOf(page, demo.url, "PB-1001");
    await expect(page.getByRole("listitem").filter({ hasText: "3.3 V rail at full load" })).toContainText(
      /3\.\d+ V.*3\.234 to 3\.366 V/,
    );
    await expect(page.getByRole("figure", { name: "Rails at start-up" }).locator("canvas")).toBeVisible();
    await expect(page.getByText("12 V is off.")).toBeVisible();
    await expect(page.getByRole("link", { name: "load-sweep.csv" })).toBeVisible();

    await openScreen(page, demo.screenUrl);
    await scan(page, "PB-1002");
    await settled(page);
    expect(await demo.interrupt()).toMatchObject({ code: 0, stderr: "" });
    const left = fs.readdirSync(path.join(dataFolder, "demo/server"), { recursive: true });
    expect(left.filter((name) => String(name).endsWith("postmaster.pid"))).toEqual([]);

    demo = await startDemo(dataFolder);
    await page.context().clearCookies();
    await page.goto(demo.signInUrl);
    await openRunOf(page, demo.url, "PB-0666");
    await expect(page.getByRole("link", { name: "Load regulation: 3.3 V rail at full load" })).toBeVisible();
  } finally {
    await demo.interrupt();
  }

  const { pool, close } = await openDatabase({ dataFolder: path.join(dataFolder, "demo") });
  const query = `SELECT serial_number, outcome FROM runs JOIN units ON units.id = unit_id
                 WHERE serial_number IN ('PB-1001', 'PB-0666', 'PB-1002') ORDER BY started_at`;
  const { rows } = await pool.query(query).finally(close);
  expect(rows.map(Object.values)).toEqual([
    ["PB-1001", "PASS"],
    ["PB-0666", "FAIL"],
    ["PB-1002", "ABORTED"],
  ]);
});
