import { AxeBuilder } from "@axe-core/playwright";
import { test as base, expect, type Page } from "@playwright/test";
import type { Client } from "../../core/api/client.ts";
import { freshDatabase } from "./postgres.ts";
import { ADMIN, type ServeCommand, startServe } from "./server-command.ts";

export { expect };

/**
 * For specs of the dashboard. Each worker has one built server, `site`, so give your data names of its own. `page` is
 * signed in as the admin, and fails its test on an uncaught error or a breach of the content security policy.
 */
export const test = base.extend<{ api: Client }, { site: ServeCommand }>({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
    async ({}, use) => {
      const site = await startServe({
        databaseUrl: await freshDatabase(),
        env: { JIGLINE_ALLOW_LOCAL_REPOSITORIES: "1" },
      });
      await use(site);
      await site.stop();
    },
    { scope: "worker", timeout: 120_000 },
  ],
  baseURL: ({ site }, use) => use(site.url),
  api: ({ site }, use) => use(site.client),
  page: async ({ page, site }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.text().includes("Content Security Policy") && faults.push(message.text()));
    await signIn(page, site.url);
    await use(page);
    expect(faults).toEqual([]);
  },
});

/** Gives the page's browser a session, without going through the form. */
export async function signIn(
  page: Page,
  url: string,
  { email, password }: { email: string; password: string } = ADMIN,
): Promise<void> {
  const response = await page.request.post(`${url}/api/v2/account/sign-in`, {
    data: { email, password },
    headers: { origin: url },
  });
  await expect(response).toBeOK();
}

/** Axe finds nothing, and the page is no wider than the screen. */
export async function expectAccessible(page: Page): Promise<void> {
  await expect(page).toHaveTitle(/./);
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(
    violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`)),
  ).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - document.documentElement.clientWidth)).toBe(
    0,
  );
}

/** Opens a dialog by its button, fills its fields by their labels, and submits it. */
export async function submitDialog(
  page: Page,
  opener: string,
  fields: Record<string, string>,
  submit: string,
): Promise<void> {
  const dialog = page.getByRole("dialog");
  await expect(dialog).toBeHidden();
  // A click does nothing until the page's script has arrived.
  await expect(async () => {
    if (await dialog.isHidden()) await page.getByRole("button", { name: opener, exact: true }).click();
    await expect(dialog).toBeVisible({ timeout: 1000 });
  }).toPass();
  for (const [label, value] of Object.entries(fields)) {
    const field = dialog.getByLabel(label, { exact: true });
    const isSelect = await field.evaluate((element) => element instanceof HTMLSelectElement);
    await (isSelect ? field.selectOption(value) : field.fill(value));
  }
  await dialog.getByRole("button", { name: submit, exact: true }).click();
}
