import { createClient } from "../../core/api/client.ts";
import { expect, expectAccessible, submitDialog, test } from "../support/dashboard.ts";
import { runOf } from "../support/runs.ts";

test("a rule made on the page raises an alert there, live, which leads to its run", async ({ page, api, site }) => {
  const { id: procedure_id } = await api.procedures.create({ name: "Alerted" });
  const { id } = await api.stations.create({ name: "Alerting station", procedure_id });
  const station = createClient({ url: site.url, apiKey: (await api.stations.create_key({ id })).key });
  await page.goto("/alerts");
  await expect(page.getByText("Alerts are off")).toBeVisible();
  const fields = { "Alert on": "Consecutive failures", Procedure: "Alerted", "Failures in a row": "2" };
  await submitDialog(page, "New rule", fields, "Create rule");
  await expect(page.getByText("A station fails 2 runs in a row.")).toBeVisible();

  for (const serial_number of ["ALERT-1", "ALERT-2"])
    await station.runs.create(runOf(procedure_id, { outcome: "FAIL", serial_number }));
  const alert = page.getByRole("link", { name: "2 runs of Alerted in a row failed at Alerting station." });
  await expect(alert).toBeVisible();
  await expectAccessible(page);
  await page.getByRole("button", { name: "Pause" }).click();
  await expect(page.getByRole("cell", { name: "Resolved" })).toBeVisible();
  await alert.click();
  await expect(page.getByRole("heading", { name: /ALERT-/ })).toBeVisible();
});
