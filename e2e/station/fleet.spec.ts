import { startJigline } from "../support/command.ts";
import { expect, expectAccessible, submitDialog, test } from "../support/dashboard.ts";
import { scratchFolder } from "../support/scratch.ts";
import { eventually, TestScreen } from "../support/station.ts";
import { questionProcedure } from "./question-procedure.ts";

test("an engineer creates and enrols a station, watches it work, clears a parked run and revokes it", async ({
  page,
  api,
}) => {
  await api.procedures.create({ name: "Fleet inspection" });
  await page.goto("/stations");
  await submitDialog(page, "New station", { Name: "Fleet <b>1</b>" }, "Create station");
  const [, ...args] = (await page.getByLabel("Enrolment command").inputValue()).split(" ");
  await page.getByRole("button", { name: "Done" }).click();
  const row = page.getByRole("row").filter({ hasText: "Fleet <b>1</b>" });
  await expect(row).toContainText("Not enrolled");

  const folder = scratchFolder(questionProcedure("Fleet inspection"));
  const agent = startJigline([...args, "--port", "0", "--data", scratchFolder(), "--procedure", folder]);
  try {
    const screen = await TestScreen.open((await agent.waitFor(/Operator screen: (\S+)/))[1] as string);
    await screen.scan("FLEET-1");
    await expect(row).toContainText(/Online.*Testing FLEET-1/);
    await expectAccessible(page);
    await row.getByRole("link", { name: "Fleet <b>1</b>", exact: true }).click();
    await expect(page.getByRole("table", { name: "Units in the station" })).toContainText(/Testing.*FLEET-1/);
    await expect(page.getByText("In step")).toBeVisible();

    await screen.answer("FLEET-1", { good: "yes" });
    const parked = page.getByRole("table", { name: "Parked runs" });
    await expect(parked).toContainText(/FLEET-1.*PASS.*not linked/);
    await expectAccessible(page);
    await page.getByRole("button", { name: "Retry all" }).click();
    await expect(page.getByText("Queued again").first()).toBeVisible();
    await submitDialog(page, "Link a procedure", { Procedure: "Fleet inspection" }, "Link");
    await expect(page.getByRole("table", { name: "Latest runs" })).toContainText("FLEET-1");
    await expect(parked).toBeHidden();

    await submitDialog(page, "Revoke", {}, "Revoke station");
    await expect(page.getByText("Revoked", { exact: true })).toBeVisible();
    await eventually(() => screen.state.view.link === "refused");
  } finally {
    await agent.stop();
  }
});

test("a PIN is checked, listed without its code, and withdrawn", async ({ page }) => {
  await page.goto("/stations/operators");
  await submitDialog(
    page,
    "New badge or PIN",
    { "Operator’s name": "Operator 9", "Signs in with": "PIN", Code: "abcd" },
    "Add",
  );
  await expect(page.getByText("A PIN must be 4 to 12 digits.")).toBeVisible();
  await page.getByLabel("Code", { exact: true }).fill("918273");
  await page.getByRole("button", { name: "Add", exact: true }).click();
  await expect(page.getByRole("table", { name: "Badges and PINs" })).toContainText(/Operator 9.*PIN/);
  await expectAccessible(page);
  await submitDialog(page, "Withdraw", {}, "Withdraw");
  await expect(page.getByText("No badges or PINs yet")).toBeVisible();
});
