import type { Page } from "@playwright/test";
import { expect, expectAccessible, submitDialog, test } from "../support/dashboard.ts";
import { boardRun } from "./board-run.ts";

const heading = (page: Page, name: string) => page.getByRole("heading", { level: 1, name, exact: true });

test("a scanned serial with a slash leads to its history, and up and down its assembly", async ({ page, api }) => {
  const { id: procedure_id } = await api.procedures.create({ name: "Assembly" });
  const upload = (serial_number: string, more = {}) =>
    api.runs.create(boardRun({ procedure_id, serial_number, ...more }));
  await upload("CELL-1");
  await upload("PB/26/50%", { volts: 3.5, minutesAgo: 30 });
  await upload("PB/26/50%", { sub_units: ["CELL-1"] });
  await upload("RACK-1", { sub_units: ["PB/26/50%"] });

  await page.goto("/");
  await expect(page.getByText("Live", { exact: true })).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press("/");
  await page.keyboard.type("pb/26/50%\n");
  await expect(heading(page, "PB/26/50%")).toBeVisible();
  await expect(page.getByRole("table", { name: "History" }).locator("tbody tr")).toContainText(["PASS", "FAIL"]);
  const assembly = page.getByRole("list", { name: "Assembly" });
  await expect(assembly).toContainText(/RACK-1.*PB\/26\/50%.*CELL-1/);
  await expectAccessible(page);

  await submitDialog(page, "Edit", { Sample: "Golden" }, "Save");
  await expect(assembly.getByText("Golden")).toBeVisible();
  await submitDialog(page, "Take out CELL-1", {}, "Take out");
  await expect(assembly).not.toContainText("CELL-1");

  await page.getByRole("combobox", { name: "Search" }).fill("CELL-");
  await page.getByRole("option", { name: /CELL-1/ }).click();
  await expect(heading(page, "CELL-1")).toBeVisible();
  await expect(page.getByRole("table", { name: "Tested as part of" })).toContainText("PB/26/50%");
});

test("parts, revisions, batches and units can be made by hand, and each name leads on", async ({ page }) => {
  await page.goto("/batches");
  await submitDialog(page, "New batch", { "Batch number": "LOT-6" }, "Create batch");
  await expect(heading(page, "LOT-6")).toBeVisible();
  await page.getByRole("link", { name: "Parts" }).click();
  await submitDialog(page, "New part", { "Part number": "PSU/12", Name: "Power supply" }, "Create part");
  await submitDialog(page, "New revision", { Revision: "C" }, "Create revision");
  await expect(page.getByRole("link", { name: "Revision C" })).toBeVisible();
  await expectAccessible(page);

  await page.getByRole("navigation", { name: "Main" }).getByRole("link", { name: "Units" }).click();
  await submitDialog(
    page,
    "New unit",
    { "Serial number": "PSU-0001", "Part number": "PSU/12", Revision: "C" },
    "Create unit",
  );
  await submitDialog(page, "Edit", { Batch: "LOT/7" }, "Save");
  await page.getByRole("link", { name: "LOT/7" }).click();
  await expect(heading(page, "LOT/7")).toBeVisible();
  await page.getByRole("link", { name: "rev C" }).click();
  await expect(heading(page, "PSU/12 rev C")).toBeVisible();
  await expect(page.getByRole("table", { name: "Units" })).toContainText("PSU-0001");
  await expectAccessible(page);

  await submitDialog(page, "Delete", { "Type PSU/12 rev C to confirm": "PSU/12 rev C" }, "Delete revision");
  await expect(page.getByRole("row", { name: /Power supply/ }).getByRole("link")).toHaveText([
    "PSU/12",
    "Power supply",
    "A",
  ]);
});

test("a procedure is created, renamed, and deleted only after its name is typed", async ({ page, api }) => {
  await page.goto("/procedures");
  await submitDialog(page, "New procedure", { Name: "Burn in" }, "Create procedure");
  await page.getByRole("navigation", { name: "Procedure" }).getByRole("link", { name: "Settings" }).click();
  const name = page.getByRole("textbox", { name: "Name", exact: true });
  await name.fill("x".repeat(300));
  await page.getByRole("button", { name: "Rename" }).click();
  await expect(name).toHaveAccessibleDescription(/at most 255 characters/);
  await name.fill("Burn-in");
  await page.getByRole("button", { name: "Rename" }).click();
  await expect(heading(page, "Burn-in")).toBeVisible();

  await submitDialog(page, "Delete", { "Type Burn-in to confirm": "Burn" }, "Delete procedure");
  await expect(page.getByText("That does not match.")).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel("Type Burn-in to confirm").fill("Burn-in");
  await page.getByRole("button", { name: "Delete procedure" }).click();
  await expect(page).toHaveURL("/procedures");
  expect((await api.procedures.list({ search_query: "Burn-in" })).data).toEqual([]);
});
