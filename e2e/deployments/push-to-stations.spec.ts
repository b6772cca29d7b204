import { type Page, test } from "@playwright/test";
import { type RunningCommand, startJigline } from "../support/command.ts";
import { expect, expectAccessible, signIn, submitDialog } from "../support/dashboard.ts";
import { type GitServer, holdFetch, startGitServer } from "../support/git.ts";
import { freshDatabase } from "../support/postgres.ts";
import { scratchFolder } from "../support/scratch.ts";
import { type ServeCommand, startServe } from "../support/server-command.ts";
import { activeOn, boardFiles, deliver, holdUnit, newProject, type Project, resultOf, startUnit } from "./project.ts";

let site: ServeCommand;
let databaseUrl: string;
let git: GitServer;
let project: Project;
let hook: { url: string; secret: string };
let [busy, idle] = ["", ""];
const agents: RunningCommand[] = [];

test.describe.configure({ mode: "serial", timeout: 400_000 });

async function addStation(name: string): Promise<string> {
  const { id } = await site.client.stations.create({ name, procedure_id: project.id });
  const { token } = await site.client.stations.create_token({ id });
  const agent = startJigline([
    "station",
    "--server",
    site.url,
    "--token",
    token,
    "--port",
    "0",
    "--data",
    scratchFolder(),
  ]);
  agents.push(agent);
  await agent.waitFor(/Connected to/);
  return id;
}

test.beforeAll(async () => {
  [databaseUrl, git] = await Promise.all([freshDatabase(), startGitServer()]);
  site = await startServe({ databaseUrl });
  project = await newProject(site.client, git.url, "Power board");
  await site.client.procedures.update({ id: project.id, repository_url: null });
  [busy, idle] = await Promise.all([addStation("Line 1"), addStation("Line 2")]);
});

test.afterAll(async () => {
  await Promise.all(agents.map((agent) => agent.stop()));
  await site.stop();
  git.close();
});

test.beforeEach(({ page }) => signIn(page, site.url));

async function look(page: Page, name: string): Promise<void> {
  await expectAccessible(page);
  await page.screenshot({ path: test.info().outputPath(`${name}.png`), fullPage: true });
}

async function openDeployments(page: Page): Promise<void> {
  await page.goto(`${site.url}/procedures/${project.id}/deployments`);
  await expect(page.getByText("Live", { exact: true })).toBeVisible();
}

/** Pushes a version, and follows its build in the browser as far as the fetch, where the git server holds it. */
async function pushAndWatch(page: Page, version: string) {
  await openDeployments(page);
  const sha = await project.commit(boardFiles(version), `Release ${version}`);
  const fetch = holdFetch(git, sha);
  await deliver(hook, { ref: "refs/heads/main", after: sha });
  await page.getByRole("row").filter({ hasText: "Building" }).getByRole("link").first().click();
  await expect(page.getByRole("log")).toContainText("Fetching main");
  await fetch.reached;
  return { id: page.url().split("/").at(-1) ?? "", release: fetch.release };
}

function stationRow(page: Page, name: string) {
  return page.getByRole("table", { name: "Stations" }).getByRole("row", { name });
}

async function expectSwap(
  page: Page,
  { from, to, run, finish }: { from: string; to: string; run: string; finish(): void },
) {
  await expect(page.getByRole("log")).toContainText("Rolled out to 2 stations", { timeout: 90_000 });
  await expect(stationRow(page, "Line 2")).toContainText("Active");
  await expect(stationRow(page, "Line 1")).toContainText("Swapping between units");
  await look(page, "swapping");
  finish();
  await expect(stationRow(page, "Line 1")).toContainText("Active");
  expect(await resultOf(site.client, run)).toEqual({ outcome: "PASS", deployment: from, code: "1" });
  await activeOn(site.client, busy, to);
}

async function expectRunning(deployment: string, code: string, serial: string): Promise<void> {
  for (const station of [busy, idle]) {
    await activeOn(site.client, station, deployment);
    const run = await startUnit(site.client, station, project.id, `${serial}-${station.slice(0, 4)}`);
    expect(await resultOf(site.client, run)).toEqual({ outcome: "PASS", deployment, code });
  }
}

async function rollBackTo(page: Page, id: string): Promise<void> {
  await page.goto(`${site.url}/deployments/${id}`);
  await submitDialog(page, "Roll back to this", {}, "Roll back");
  await expect(page.getByText("Current", { exact: true })).toBeVisible();
}

async function killAndRestart(): Promise<void> {
  await site.stop("SIGKILL");
  site = await startServe({ databaseUrl, dataFolder: site.dataFolder, port: Number(new URL(site.url).port) });
}

let first: string;

test("a push is built in sight, two agents swap, one after its unit, and both roll back", async ({ page }) => {
  await openDeployments(page);
  await look(page, "empty");
  await page.getByRole("link", { name: "Connect a repository" }).click();
  await page.getByLabel("Address", { exact: true }).fill(git.url);
  await page.getByRole("button", { name: "Save repository" }).click();
  await submitDialog(page, "Set up a webhook", {}, "Make the secret");
  const shown = (label: string) => page.getByLabel(label).inputValue();
  hook = { url: await shown("Webhook address"), secret: await shown("Webhook secret") };
  await page.getByRole("button", { name: "Done" }).click();
  await look(page, "repository");

  const one = await pushAndWatch(page, "1");
  one.release();
  first = one.id;
  await expectRunning(first, "1", "A");

  const finish = holdUnit("MID-A");
  const run = await startUnit(site.client, busy, project.id, "MID-A");
  const two = await pushAndWatch(page, "2");
  two.release();
  await expectSwap(page, { from: first, to: two.id, run, finish });
  await expectRunning(two.id, "2", "B");
  await rollBackTo(page, first);
  await expectRunning(first, "1", "C");
});

test("and again, with the server killed in mid-build and just after the rollback", async ({ page }) => {
  await openDeployments(page);
  await look(page, "rolled-back");
  await page.getByRole("button", { name: "Turn on" }).click();
  await expect(page.getByText("Auto-push is off")).toBeHidden();
  const finish = holdUnit("MID-B");
  const run = await startUnit(site.client, busy, project.id, "MID-B");
  const three = await pushAndWatch(page, "3");
  await killAndRestart();
  three.release();
  await expectSwap(page, { from: first, to: three.id, run, finish });
  await expect(page.getByRole("log")).toContainText("cut off, and starts again");
  await expectRunning(three.id, "3", "D");

  await site.client.deployments.rollback({ id: project.id, deployment_id: first });
  await killAndRestart();
  await expect.poll(async () => (await site.client.stations.list()).data.every(({ online }) => online)).toBe(true);
  await Promise.all(agents.map((agent) => agent.waitFor(/(Connected to.*){3}/s)));
  await expectRunning(first, "1", "E");
});

test("a preview shows what differs, is staged on one station, compared and advanced", async ({ page }) => {
  await project.commit(boardFiles("4", { max: 5.1 }), "Tighten the rail's upper limit");
  await openDeployments(page);
  await submitDialog(page, "Create deployment", { "Branch, tag or commit": "main" }, "Build");
  await page.getByRole("link", { name: "Promote" }).and(page.locator(":has-text('Promote')")).click();
  await expect(page.getByRole("table", { name: "Limits", exact: true })).toContainText("4.75 … 5.25 V4.75 … 5.1 V");
  await look(page, "promote");
  await page.getByRole("button", { name: "Stage on some stations" }).click();
  await page.getByLabel("Line 2").check();
  await page.getByRole("button", { name: "Start rollout" }).click();
  await expect(page.getByRole("table", { name: "First stations" })).toContainText("Active");
  for (const station of [busy, idle]) await startUnit(site.client, station, project.id, `F-${station.slice(0, 4)}`);
  await expect(page.getByRole("row", { name: "First-pass yield" })).toContainText("100%100%None");
  await look(page, "rollout");
  await submitDialog(page, "Advance to all stations", {}, "Advance");
  await expect(page.getByText("Advanced", { exact: true })).toBeVisible();
  await expectRunning((await site.client.repositories.get(project)).production_deployment_id ?? "", "4", "G");
});
