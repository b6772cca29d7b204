import fs from "node:fs";
import { Webhook } from "standardwebhooks";
import { expect, expectAccessible, submitDialog, test } from "../support/dashboard.ts";
import { startReceiver } from "../support/webhook-receiver.ts";

const LOG =
  "Valve;Date;Result;Leak (Pa)\nV-1;03/04/2026 08:00;OK;2,5\nV-2;03/04/2026 08:05;NOK;7,25\nV-3;03/04/2026 08:09;perhaps;1\n";

test("a webhook is made, tested, replayed and given a new secret", async ({ page, api }) => {
  const receiver = await startReceiver((response) =>
    response.writeHead(receiver.received.length === 1 ? 500 : 200).end("The MES is down"),
  );
  await api.settings.update({ webhook_allow: ["127.0.0.1"] });
  await page.goto("/settings/webhooks");
  await submitDialog(page, "New webhook", { Address: receiver.url, Description: "MES" }, "Create webhook");
  await page.getByRole("button", { name: "Done" }).click();
  await page.getByRole("link", { name: receiver.url }).click();
  await page.getByRole("button", { name: "Send test" }).click();
  const log = page.getByRole("table", { name: "Deliveries" });
  await expect(log).toContainText("Answered 500: The MES is down");
  await expectAccessible(page);
  await submitDialog(page, "Rotate secret", {}, "Make new secret");
  const secret = await page.getByLabel("Signing secret").inputValue();
  await page.getByRole("button", { name: "Done" }).click();
  await log.getByRole("button", { name: "Replay" }).click();
  await expect(log).toContainText("Delivered");
  const { body = "", headers = {} } = receiver.received[1] ?? {};
  expect(new Webhook(secret).verify(body, headers)).toMatchObject({ type: "webhook.test" });
  await submitDialog(page, "Delete", {}, "Delete webhook");
  await expect(page.getByText("No webhooks yet")).toBeVisible();
  receiver.close();
});

test("a spreadsheet is mapped beside its preview, imported with a report, exported and printed", async ({
  page,
  api,
}) => {
  const { id } = await api.procedures.create({ name: "Valve leak" });
  await page.goto("/imports");
  await expect(page.getByText("Live", { exact: true })).toBeVisible();
  await page
    .locator("input[type=file]")
    .setInputFiles({ name: "leaks.csv", mimeType: "text/csv", buffer: Buffer.from(LOG) });
  await expect(page.getByText("No column is mapped to the serial number")).toBeVisible();
  await page.getByLabel("Serial number", { exact: true }).selectOption("Valve");
  await expect(page.getByText("the day or the month first")).toBeVisible();
  await page.getByLabel("Date order").selectOption("DMY");
  await page.getByLabel("Upper limit of Leak (Pa)").fill("5");
  await page.getByLabel("Procedure", { exact: true }).selectOption("Valve leak");
  await expect(page.getByRole("table", { name: "Preview" })).toContainText("7.25 Pa (fails)");
  await expectAccessible(page);
  await submitDialog(page, "Save mapping", { Name: "Leak log" }, "Save");
  await page.getByRole("button", { name: "Import", exact: true }).click();
  await expect(page.getByRole("row", { name: /leaks.csv/ })).toContainText("Partly refused");
  await expect(page.getByRole("table", { name: "Saved mappings" })).toContainText("Leak log");
  await page.getByRole("link", { name: "leaks.csv" }).click();
  await expect(page.getByRole("table", { name: "Refused runs" })).toContainText('"perhaps" is not an outcome');
  await expectAccessible(page);

  await page.goto(`/procedures/${id}/runs?outcomes=FAIL`);
  await expect(page.getByText("Live", { exact: true })).toBeVisible();
  await page.getByRole("button", { name: "Export" }).click();
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.getByRole("menuitem", { name: "CSV" }).click(),
  ]);
  const [, ...rows] = fs
    .readFileSync(await download.path(), "utf8")
    .trim()
    .split("\n");
  expect(rows).toEqual([expect.stringMatching(/,V-2,.*2026-04-03T08:05.*,7\.25,/)]);
  await page.goto(`/runs/${rows[0]?.split(",")[0]}`);
  const [report] = await Promise.all([
    page.context().waitForEvent("page"),
    page.getByRole("link", { name: "Report" }).click(),
  ]);
  await expect(report).toHaveTitle("FAIL V-2: Valve leak");
});
