import type { Page } from "@playwright/test";
import { expect, expectAccessible, test } from "../support/dashboard.ts";
import { boardRun } from "./board-run.ts";

const rowsOf = (page: Page) => page.getByRole("table", { name: "Runs" }).locator("tbody tr");

test("a live list catches up on a run that arrived between its reading and its showing", async ({ page, api }) => {
  const { id: procedure_id } = await api.procedures.create({ name: "Late list" });
  await page.goto(`/procedures/${procedure_id}/runs`);
  await expect(page.getByText("Live", { exact: true })).toBeVisible();
  await page.getByRole("link", { name: "Parts", exact: true }).click();
  await expect(page.getByRole("heading", { name: "Parts", level: 1 })).toBeVisible();

  await api.runs.create(boardRun({ procedure_id, serial_number: "LATE-1" }));
  // Going back shows the page as it was read before, over a socket that is already connected.
  await page.goBack();
  await expect(rowsOf(page)).toContainText(["LATE-1"]);
});

test("the run list follows new runs, and keeps its filters in the address", async ({ page, api }) => {
  const { id: procedure_id } = await api.procedures.create({ name: "Live list" });
  await page.goto(`/procedures/${procedure_id}/runs`);
  await expect(page.getByText("No runs yet")).toBeVisible();
  await expect(page.getByText("Live", { exact: true })).toBeVisible();

  await api.runs.create(boardRun({ procedure_id, serial_number: "LIVE-1", minutesAgo: 5 }));
  await api.runs.create(boardRun({ procedure_id, serial_number: "LIVE-2", volts: 3.47 }));
  await expect(rowsOf(page)).toContainText(["LIVE-2", "LIVE-1"]);
  await page.getByRole("link", { name: "Serial number" }).click();
  await expect(rowsOf(page)).toContainText(["LIVE-1", "LIVE-2"]);

  await page.getByRole("button", { name: "Outcome" }).click();
  await page.getByRole("checkbox", { name: "FAIL" }).check();
  await expect(page).toHaveURL(/outcomes=FAIL/);
  await expectAccessible(page);
  await page.reload();
  await expect(rowsOf(page)).toHaveText([/LIVE-2/]);

  await page.goto(`/runs?procedure_ids=${procedure_id}&limit=1`);
  await page.getByRole("link", { name: "Next" }).click();
  await expect(page.getByText("2–2 of 2")).toBeVisible();
  await expect(rowsOf(page)).toHaveText([/LIVE-1/]);
});

test("a bad filter is a message that names it, and an unknown run is not found", async ({ page }) => {
  await page.goto("/runs?outcomes=MAYBE&started_after=yesterday");
  await expect(page.getByRole("main").getByRole("alert")).toContainText(/outcomes.*PASS.*started_after/s);
  await page.getByRole("link", { name: "Reset" }).click();
  await expect(page).toHaveURL("/runs");
  await page.goto("/runs/not-an-id");
  await expect(page.getByRole("heading", { name: "Not found" })).toBeVisible();
});

test("a run's page shows why it failed, all that it recorded, and where its time went", async ({ page, api }) => {
  const { id: procedure_id } = await api.procedures.create({ name: "Run page" });
  const { id } = await api.runs.create(boardRun({ procedure_id, serial_number: "PAGE-1", volts: 3.400_000_04 }));
  const upload = await api.runs.create_attachment({ id, name: "capture.txt" });
  await api.upload(upload.upload_url, "captured");
  await page.goto(`/runs/${id}`);

  await expect(page.getByRole("link", { name: "Measure rails: 3.3 V rail" })).toBeVisible();
  await expect(page.getByRole("listitem").filter({ hasText: "3.3 V rail" })).toContainText(
    /3\.40000004 V.*3\.2 to 3\.4 V.*FAIL/,
  );
  await expect(page.getByRole("list", { name: "Steps" })).toContainText("Wake the board");
  await expect(page.getByText("green", { exact: true })).toBeVisible();
  await expect(page.getByText("No answer to <b>VER?</b>")).toBeVisible();
  await expect(page.getByRole("list", { name: "Cycle time" })).toContainText("Plug calls 3.02 s");
  await expect(page.getByText("dmm.read ×3")).toBeVisible();
  await expect(page.getByRole("figure", { name: "Start-up" }).locator("canvas")).toBeVisible();
  await page.getByText("attempt 1 of 2, replaced").click();
  await expect(page.getByText("The board did not answer.")).toBeVisible();
  const download = page.waitForEvent("download");
  await page.getByRole("link", { name: "capture.txt" }).click();
  expect((await download).suggestedFilename()).toBe("capture.txt");

  await expectAccessible(page);
  await page.getByRole("radio", { name: "Dark theme" }).click();
  await page.setViewportSize({ width: 375, height: 700 });
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await expectAccessible(page);
});

test("a long waveform keeps its one-point spike, and zooms and pans", async ({ page, api }) => {
  const { id: procedure_id } = await api.procedures.create({ name: "Long waveform" });
  const record = boardRun({ procedure_id, serial_number: "WAVE-1", points: 100_000 });
  record.phases?.[2]?.measurements?.[0]?.y_axis?.[0]?.data.splice(50_001, 1, 7.25);
  await page.goto(`/runs/${(await api.runs.create(record)).id}`);

  const chart = page.getByRole("figure", { name: "Start-up" });
  const area = chart.locator(".u-over");
  await area.scrollIntoViewIfNeeded();
  const width = await area.evaluate((element) => element.clientWidth);
  const moveTo = (share: number) => area.hover({ position: { x: width * share, y: 10 } });
  async function drag(from: number, to: number) {
    await moveTo(from);
    await page.mouse.down();
    await moveTo(to);
    await page.mouse.up();
  }
  await moveTo(0.5);
  await expect(chart).toContainText("7.25 at 10.0002");
  await drag(0.425, 0.625);
  await expect(chart).toContainText(/Showing 8\.\d+ to 12\.\d+/);
  await page.keyboard.down("Shift");
  await drag(0.75, 0.25);
  await page.keyboard.up("Shift");
  await expect(chart).toContainText(/Showing 10\.\d+ to 14\.\d+/);
  await chart.getByRole("button", { name: "Reset zoom" }).click();
  await expect(chart).toContainText("Drag to zoom");
});

test("two runs stand side by side, with what differs", async ({ page, api }) => {
  const { id: procedure_id } = await api.procedures.create({ name: "Comparison" });
  await api.runs.create(boardRun({ procedure_id, serial_number: "PAIR-1", volts: 3.3, minutesAgo: 9 }));
  const { id } = await api.runs.create(boardRun({ procedure_id, serial_number: "PAIR-1", volts: 3.45 }));
  await page.goto(`/runs/${id}`);
  await page.getByRole("link", { name: "Compare" }).click();
  await page.getByRole("table", { name: "Suggested runs" }).getByRole("link", { name: "Compare" }).click();

  await expect(page.getByRole("figure", { name: "Start-up" })).toContainText(/A: Output.*B: Output/);
  await expectAccessible(page);
  await page.getByRole("radio", { name: "Differences" }).click();
  await expect(page.getByText("-0.15 V")).toBeVisible();
  await expect(page.getByText("Sleep current")).toBeHidden();
});
