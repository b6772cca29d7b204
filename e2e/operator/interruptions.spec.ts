import { expect } from "@playwright/test";
import { startJigline } from "../support/command.ts";
import { scratchFolder } from "../support/scratch.ts";
import { GALLERY, lastRun, startAgent } from "./agent.ts";
import { button, expectAccessible, openScreen, settled, startUnit, test, verdict, withAgent } from "./screen.ts";

test.describe("a station", () => {
  const agent = withAgent(() => ({ procedures: [GALLERY] }));

  test("a reload returns to the same prompt, with its time still running down", async ({ page }) => {
    await startUnit(page, "ASK-1");
    await expect(page.getByText("Is the lamp lit?")).toBeVisible();
    await page.reload();
    await expect(page.getByText("Is the lamp lit?")).toBeVisible();
    await expect(page.getByText(/^9:\d\d left$/)).toBeVisible();
    await button(page, "Abort").tap();
    await expect(verdict(page, "ABORTED")).toBeVisible();
  });

  test("one bounce never answers two prompts", async ({ page }) => {
    await startUnit(page, "ASK-2");
    await settled(page);
    // The bounce is made in the page, to land in the very frame in which the next prompt appears.
    const bounced = page.evaluate(async () => {
      while (!document.body.textContent.includes("Unplug the lamp.")) await new Promise(requestAnimationFrame);
      document.querySelector<HTMLElement>("nav [type=submit]")?.click();
      document.querySelector("form")?.requestSubmit();
    });
    await button(page, "Continue").tap();
    await bounced;
    await settled(page);
    expect((await lastRun(agent)).phases?.find(({ name }) => name === "Unplug")?.status).toBe("running");
    await button(page, "Continue").tap();
    await expect(verdict(page, "PASS")).toBeVisible();
  });

  test("with two screens open the first answer wins, and the other follows", async ({ page, context }) => {
    const other = await context.newPage();
    await openScreen(other, agent.url);
    await startUnit(page, "ASK-3");
    await page.getByText("Lit", { exact: true }).tap();
    await other.getByText("Dark").tap();
    await button(other, "Continue").tap();
    await expect(page.getByText("Unplug the lamp.")).toBeVisible();
    await button(page, "Continue").tap();
    await expect(verdict(other, "PASS")).toBeVisible();
    expect((await lastRun(agent)).answers).toEqual({ lamp: "dark" });
  });

  test("a PASS is covered while the agent is silent or gone", async ({ page }) => {
    const cover = page.getByRole("heading", { name: "No contact with the station" });
    await startUnit(page, "OK-4");
    await expect(verdict(page, "PASS")).toBeVisible();

    // A frozen agent keeps its socket open.
    agent.command.child.kill("SIGSTOP");
    await expect(cover).toBeVisible();
    await expect(page.locator("[data-verdict]")).toBeHidden();
    await expectAccessible(page);
    agent.command.child.kill("SIGCONT");
    await expect(verdict(page, "PASS")).toBeVisible();

    await agent.command.stop("SIGKILL");
    await expect(cover).toBeVisible();
    Object.assign(agent, await startAgent({ procedures: [GALLERY], data: agent.data, port: new URL(agent.url).port }));
    await expect(page.getByRole("heading", { name: "Scan a unit" })).toBeVisible();
    await startUnit(page, "OK-5");
    await expect(verdict(page, "PASS")).toBeVisible();
  });
});

test("jigline run asks for the unit in the browser, and a partial run says so", async ({ page }) => {
  const run = startJigline(["run", GALLERY, "--ui", "browser", "--tags", "not slow", "--data", scratchFolder()]);
  const [url] = await run.waitFor(/http:\/\/[\w.]+:\d+/);
  await openScreen(page, url);
  await expect(page.getByRole("heading", { name: "Scan a unit" })).toBeVisible();
  await startUnit(page, "LIVE-1");
  await expect(page.getByText("Partial run")).toBeVisible();
  await button(page, "Continue").tap();
  expect((await run.finished).code).toBe(0);
});
