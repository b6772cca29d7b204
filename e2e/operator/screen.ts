import AxeBuilder from "@axe-core/playwright";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { type Agent, type AgentOptions, startAgent } from "./agent.ts";
import { scan } from "./scanner.ts";

/** Playwright's `test` on a touch panel. A script error, a dialog or a request to another host fails the test. */
export const test = base.extend({
  hasTouch: true,
  viewport: { width: 1280, height: 800 },
  page: async ({ page }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("dialog", (dialog) => void (faults.push(`dialog: ${dialog.message()}`) && dialog.dismiss()));
    page.on(
      "request",
      (request) => /^https?:\/\/(?!127\.0\.0\.1|localhost)/.test(request.url()) && faults.push(request.url()),
    );
    await use(page);
    expect(faults).toEqual([]);
  },
});

/** One agent for the tests of a file or a group, each of which starts on its screen. */
export function withAgent(options: () => AgentOptions): Agent {
  const agent = {} as Agent;
  test.beforeAll(async () => void Object.assign(agent, await startAgent(options())));
  test.beforeEach(({ page }) => openScreen(page, agent.url));
  test.afterAll(async () => void (await agent.command.stop()));
  return agent;
}

export async function openScreen(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await expect(page.getByRole("navigation", { name: "Actions" })).toBeVisible();
}

export const button = (page: Page | Locator, name: string): Locator => page.getByRole("button", { name, exact: true });
export const verdict = (page: Page, word: string): Locator => page.getByRole("heading", { name: word, exact: true });
export const field = (page: Page, key: string): Locator => page.locator(`[data-field="${key}"]`);
export const tile = (page: Page, position: number): Locator => page.locator(`[data-slot="slot_${position}"]`);

/** Scans a unit, and waits until the screen names it. */
export async function startUnit(page: Page, serial: string): Promise<void> {
  await scan(page, serial);
  await expect(page.getByText(serial, { exact: true }).first()).toBeAttached();
}

export async function tapKeys(page: Page, keys: Iterable<string>): Promise<void> {
  for (const key of keys) await button(page.getByRole("region", { name: "On-screen keyboard" }), key).tap();
}

/** Until the moment has passed in which a new prompt takes no input. */
export function settled(page: Page, action = "Continue"): Promise<void> {
  return expect(button(page, action)).toBeEnabled();
}

export async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join("\n")}`)).toEqual([]);
}
