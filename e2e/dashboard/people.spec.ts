import fs from "node:fs";
import type { Page } from "@playwright/test";
import { createClient } from "../../core/api/client.ts";
import { expect, expectAccessible, submitDialog, test } from "../support/dashboard.ts";
import { freshDatabase } from "../support/postgres.ts";
import { ADMIN, startServe } from "../support/server-command.ts";
import { boardRun } from "./board-run.ts";

const PASSWORD = "a long enough password";

async function join(page: Page, link: string, name: string): Promise<void> {
  await page.context().clearCookies();
  await page.goto(link);
  await page.getByLabel("Your name").fill(name);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByLabel("Type it again").fill(PASSWORD);
  await page.getByRole("button", { name: "Join" }).click();
  await expect(page.getByRole("button", { name: "Sign out" })).toBeVisible();
}

test("the link that a new server prints makes its first admin", async ({ page }) => {
  const env = { JIGLINE_ADMIN_EMAIL: "", JIGLINE_ADMIN_PASSWORD: "", JIGLINE_API_KEY: "" };
  const server = await startServe({ databaseUrl: await freshDatabase(), env });
  try {
    await page.goto((await server.waitFor(/http\S+setup\S+(?=\n)/))[0]);
    await page.getByLabel("Your name").fill("Admin 1");
    await page.getByLabel("Email").fill(ADMIN.email);
    await page.getByLabel("Password").fill(PASSWORD);
    await page.getByLabel("Type it again").fill("something else");
    await page.getByRole("button", { name: "Create the admin" }).click();
    await expect(page.getByText("The two passwords differ.")).toBeVisible();
    await expectAccessible(page);
    await page.getByLabel("Type it again").fill(PASSWORD);
    await page.getByRole("button", { name: "Create the admin" }).click();
    await expect(page.getByRole("heading", { name: "Overview" })).toBeVisible();
  } finally {
    await server.stop();
  }
});

test("an invited viewer joins once, sees no control that changes things, and signs in again", async ({ page, api }) => {
  const { id: procedure_id } = await api.procedures.create({ name: "Viewed" });
  await api.runs.create(boardRun({ procedure_id, serial_number: "VIEW-1" }));
  await page.goto("/settings/people");
  await submitDialog(page, "Invite", { Email: "viewer@example.com" }, "Create the link");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await join(page, link, "Viewer 1");

  await page.goto("/units/VIEW-1");
  await expect(page.getByRole("table", { name: "History" })).toBeVisible();
  await expect(page.getByRole("main").getByRole("button", { name: /Edit|Delete|Upload|Add|Set/ })).toHaveCount(0);
  await page.goto("/settings/audit");
  await expect(page.getByRole("heading", { name: "Your role cannot open this page" })).toBeVisible();

  await page.getByRole("button", { name: "Sign out" }).click();
  await expect(page.getByRole("heading", { name: "Sign in" })).toBeVisible();
  await page.goto(link);
  await expect(page.getByRole("heading", { name: "This link does not work" })).toBeVisible();
  await page.goto("/runs?serial_numbers=VIEW-1");
  await page.getByLabel("Email").fill("viewer@example.com");
  await page.getByLabel("Password").fill("not the password");
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page.getByRole("main").getByRole("alert")).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.getByRole("button", { name: "Sign in" }).click();
  await expect(page).toHaveURL("/runs?serial_numbers=VIEW-1");
});

test("an operator is shown no records, and can change their own password", async ({ page, api }) => {
  await join(
    page,
    (await api.invitations.create({ email: "operator@example.com", role: "operator" })).url,
    "Operator 1",
  );
  await expect(page.getByRole("link", { name: "Runs" })).toHaveCount(0);
  await page.goto("/settings");
  await page.getByLabel("Current password").fill(PASSWORD);
  await page.getByLabel("New password").fill(`${PASSWORD} too`);
  await page.getByLabel("Type it again").fill(`${PASSWORD} too`);
  await page.getByRole("button", { name: "Change password" }).click();
  await expect(page.getByText("Password changed")).toBeVisible();
  await page.goto("/runs");
  await expect(page).toHaveURL("/no-access");
});

test("a key works until it is revoked, and both changes are in the audit log and its export", async ({
  page,
  site,
}) => {
  await page.goto("/settings/keys");
  await submitDialog(page, "New key", { Name: "Nightly report" }, "Create key");
  const script = createClient({
    url: site.url,
    apiKey: await page.getByRole("textbox", { name: "API key" }).inputValue(),
  });
  await expect(script.procedures.list()).resolves.toHaveProperty("data");
  await page.getByRole("button", { name: "Done" }).click();
  const row = page.getByRole("row", { name: /Nightly report/ });
  await row.getByRole("button", { name: "Revoke" }).click();
  await page.getByRole("button", { name: "Revoke key" }).click();
  await expect(row).toContainText("Revoked");
  await expect(script.procedures.list()).rejects.toMatchObject({ code: "unauthenticated" });

  await page.getByRole("link", { name: "Audit log" }).click();
  await page.getByRole("searchbox").fill("nightly");
  await expect(page).toHaveURL(/search_query=nightly/);
  await expect(page.getByRole("table", { name: "Audit log" }).locator("tbody tr")).toHaveText([/revoked/, /created/]);
  await expectAccessible(page);
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: "Export" }).click();
  await page.getByRole("menuitem", { name: "JSON Lines" }).click();
  expect(
    fs
      .readFileSync(await (await download).path(), "utf8")
      .trim()
      .split("\n"),
  ).toHaveLength(2);
});

test("times follow the site's zone, and an unknown zone is refused at its field", async ({ page, api }) => {
  const { id: procedure_id } = await api.procedures.create({ name: "Zones" });
  const times = { started_at: "2026-07-01T18:30:05Z", ended_at: "2026-07-01T18:30:09Z" };
  await api.runs.create({ procedure_id, serial_number: "ZONE-1", part_number: "PB-100", outcome: "PASS", ...times });
  await page.goto("/settings/site");
  await page.getByLabel("Time zone").fill("Mars/Olympus");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByLabel("Time zone")).toHaveAccessibleDescription(/Europe\/Zurich/);
  await page.getByLabel("Time zone").fill("Asia/Kolkata");
  await page.getByRole("button", { name: "Save" }).click();
  await expect(page.getByText("Settings saved")).toBeVisible();
  await page.goto("/units/ZONE-1");
  await expect(page.getByRole("table", { name: "History" })).toContainText("2026-07-02 00:00:05");
  await api.settings.update({ time_zone: "UTC" });
});
