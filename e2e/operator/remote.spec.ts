import { expect } from "@playwright/test";
import { signIn } from "../support/dashboard.ts";
import { freshDatabase } from "../support/postgres.ts";
import { type ServeCommand, startServe } from "../support/server-command.ts";
import { GALLERY, startEnrolled } from "./agent.ts";
import { scan } from "./scanner.ts";
import { button, expectAccessible, openScreen, startUnit, test, verdict } from "./screen.ts";

let server: ServeCommand;
let databaseUrl: string;
let agent: Awaited<ReturnType<typeof startEnrolled>>;
const remoteUrl = () => `${server.url}/stations/${agent.stationId}/screen`;

test.beforeAll(async () => {
  databaseUrl = await freshDatabase();
  server = await startServe({ databaseUrl });
  agent = await startEnrolled(server, GALLERY);
});
test.afterAll(async () => {
  await agent.command.stop();
  await server.stop();
});

test("through the dashboard an admin drives the station, and a viewer can only watch", async ({ page, browser }) => {
  const viewer = await browser.newPage();
  const { url } = await server.client.invitations.create({ email: "viewer@example.com", role: "viewer" });
  const data = { token: url.split(/[/=#]/).at(-1), password: "a viewer's password" };
  await expect(
    await viewer.request.post(`${server.url}/api/v2/account/links/accept`, { data, headers: { origin: server.url } }),
  ).toBeOK();
  await openScreen(viewer, remoteUrl());
  await expect(viewer.getByText("Watching only")).toBeVisible();
  await scan(viewer, "VIEWER-1");

  await signIn(page, server.url);
  await openScreen(page, remoteUrl());
  await startUnit(page, "PICTURE-1");
  await expect(viewer.getByRole("radio", { name: "Round" })).toBeDisabled();
  await expect(viewer.getByRole("navigation", { name: "Actions" }).getByRole("button")).toHaveText(["Details"]);
  await expect
    .poll(() =>
      viewer
        .locator("img")
        .first()
        .evaluate((image: HTMLImageElement) => image.naturalWidth),
    )
    .toBe(200);
  await expectAccessible(page);
  expect((await button(page, "Continue").boundingBox())?.height).toBeGreaterThanOrEqual(118);

  for (const label of ["Round", "Circle"]) await page.getByText(label, { exact: true }).tap();
  await button(page, "Continue").tap();
  await expect(verdict(viewer, "PASS")).toBeVisible();
  await viewer.close();
});

test("with the server lost the station's own page carries on, and the remote one is covered", async ({
  page,
  context,
}) => {
  const remote = await context.newPage();
  await signIn(remote, server.url);
  await openScreen(remote, remoteUrl());
  await openScreen(page, agent.url);
  await startUnit(page, "OK-1");
  await expect(verdict(remote, "PASS")).toBeVisible();
  await expect(page.getByRole("status")).toHaveText("Online0 to upload");

  await server.stop("SIGKILL");
  await expect(remote.getByRole("heading", { name: "No contact with the station" })).toBeVisible();
  await expect(verdict(remote, "PASS")).toBeHidden();
  await page.reload();
  await expect(verdict(page, "PASS")).toBeVisible();
  await startUnit(page, "FAIL-2");
  await expect(verdict(page, "FAIL")).toBeVisible();
  await expect(page.getByRole("status")).toHaveText("Server offline1 to upload");

  server = await startServe({ databaseUrl, dataFolder: server.dataFolder, port: Number(new URL(server.url).port) });
  await expect(page.getByRole("status")).toHaveText("Online0 to upload");
  await expect(verdict(remote, "FAIL")).toBeVisible();
});
