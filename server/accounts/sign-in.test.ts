import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { checkedClient, startTestServer, type TestServer } from "../../e2e/support/server.ts";
import { signInLink } from "./links.ts";

const PASSWORD = "correct horse battery";
const OWNER = "owner@example.com";

let server: TestServer;
beforeAll(async () => {
  server = await startTestServer({ firstAdmin: {} });
});
afterAll(() => server.close());

function post(path: string, body: object, headers: Record<string, string> = {}): Promise<Response> {
  return fetch(`${server.url}/api/v2${path}`, { method: "POST", body: JSON.stringify(body), headers });
}

function browser(response: Response) {
  const cookie = response.headers
    .getSetCookie()
    .map((line) => line.split(";")[0])
    .join("; ");
  return { cookie, client: checkedClient({ url: server.url, headers: { cookie } }) };
}

const signIn = (email: string, password: string) => post("/account/sign-in", { email, password });
const tokenIn = (link: string) => link.split(/[=/]/).at(-1) as string;
const asOwner = async () => browser(await fetch(await signInLink(server.context, OWNER), { redirect: "manual" }));

async function invited(email: string) {
  const { url } = await (await asOwner()).client.invitations.create({ email, role: "viewer" });
  return browser(await post("/account/links/accept", { token: tokenIn(url), password: PASSWORD }));
}

test("the set-up link makes one admin, even when two people race for it", async () => {
  const body = { token: tokenIn(server.setupLink as string), email: OWNER, password: PASSWORD };
  const answers = await Promise.all([post("/account/links/accept", body), post("/account/links/accept", body)]);
  expect(answers.map((answer) => answer.status).sort()).toEqual([200, 401]);
  const { client } = browser(answers.find((answer) => answer.ok) as Response);
  expect(await client.users.list()).toMatchObject([{ email: OWNER, role: "admin" }]);
});

describe("a session", () => {
  test("starts with the right password only, in a cookie that scripts cannot read", async () => {
    expect((await signIn(OWNER, "not the password")).status).toBe(401);
    const response = await signIn(" Owner@Example.com", PASSWORD);
    expect(response.headers.get("set-cookie")).toMatch(/HttpOnly.*SameSite=Lax/i);
    expect(await browser(response).client.account.get()).toMatchObject({ user: { email: OWNER }, has_password: true });
  });

  test("ends at sign-out", async () => {
    const { client } = await asOwner();
    await client.account.sign_out();
    await expect(client.account.get()).rejects.toMatchObject({ code: "unauthenticated" });
  });

  test("cannot be used by a page of another site, or of another port", async () => {
    const { cookie } = await asOwner();
    const create = async (headers: object) => (await post("/procedures", { name: "P" }, { cookie, ...headers })).status;
    expect(await create({ origin: "http://127.0.0.1:1" })).toBe(403);
    expect(await create({ origin: "null" })).toBe(403);
    expect(await create({ "sec-fetch-site": "same-site" })).toBe(403);
    expect(await create({ origin: server.url })).toBe(200);
  });

  test("is needed for every page but those that sign in", async () => {
    const page = (path: string, cookie = "") => fetch(server.url + path, { redirect: "manual", headers: { cookie } });
    expect((await page("/runs?a=1")).headers.get("location")).toBe("/sign-in?next=%2Fruns%3Fa%3D1");
    expect((await page("/invite/x/../../runs")).status).toBe(307);
    const allowed = [await page("/sign-in"), await page("/runs", (await asOwner()).cookie)];
    expect(allowed.map((response) => response.headers.has("location"))).toEqual([false, false]);
    expect(allowed[0]?.headers.get("content-security-policy")).toMatch(
      /script-src 'self' 'nonce-.*frame-ancestors 'none'/,
    );
  });
});

test("a sign-in link works once", async () => {
  const link = await signInLink(server.context, OWNER);
  expect((await fetch(link, { redirect: "manual" })).headers.get("location")).toBe("/");
  const again = await fetch(link, { redirect: "manual" });
  expect([again.headers.get("location"), again.headers.get("set-cookie")]).toEqual(["/sign-in?link=invalid", null]);
});

test("an invitation gives its own address and role, until it is withdrawn or expires", async () => {
  const { client } = await asOwner();
  const accept = (url: string) =>
    post("/account/links/accept", { token: tokenIn(url), password: PASSWORD, email: "x@example.com" });
  const withdrawn = await client.invitations.create({ email: "a@example.com", role: "admin" });
  await client.invitations.delete({ id: withdrawn.id });
  const expired = await client.invitations.create({ email: "b@example.com", role: "admin" });
  await server.context.db.oneTimeToken.update({ where: { id: expired.id }, data: { expires_at: new Date(0) } });
  const open = await client.invitations.create({ email: "c@example.com", role: "engineer" });
  expect((await client.invitations.list()).data).toMatchObject([{ id: open.id }]);
  expect(await client.account.inspect_link({ token: tokenIn(open.url) })).toMatchObject({
    purpose: "invitation",
    role: "engineer",
  });
  expect([(await accept(withdrawn.url)).status, (await accept(expired.url)).status]).toEqual([401, 401]);
  expect(await (await accept(open.url)).json()).toMatchObject({ user: { email: "c@example.com", role: "engineer" } });
});

test("changing a password needs the old one, and ends the other sessions", async () => {
  const here = await invited("changer@example.com");
  const elsewhere = browser(await signIn("changer@example.com", PASSWORD));
  const change = (current_password?: string) =>
    here.client.account.change_password({ current_password, new_password: "another password" });
  await expect(change()).rejects.toMatchObject({ argument: "current_password" });
  await change(PASSWORD);
  await expect(elsewhere.client.account.get()).rejects.toMatchObject({ code: "unauthenticated" });
  expect((await here.client.account.get()).user.email).toBe("changer@example.com");
  expect((await signIn("changer@example.com", "another password")).status).toBe(200);
});

test("guessing is stopped, even many at once, until an admin's link sets a new password", async () => {
  const email = "guessed@example.com";
  const { user } = await (await invited(email)).client.account.get();
  const guesses = await Promise.all(Array.from({ length: 14 }, (_, n) => signIn(email, `guess ${n}`)));
  expect(guesses.filter((answer) => answer.status === 429)).toHaveLength(4);
  const right = await signIn(email, PASSWORD);
  expect([right.status, Number(right.headers.get("retry-after")) > 0]).toEqual([429, true]);
  const { url } = await (await asOwner()).client.users.reset_password({ id: user.id });
  await post("/account/links/accept", { token: tokenIn(url), password: "a fresh password" });
  expect((await signIn(email, "a fresh password")).status).toBe(200);
});

test("a deactivated person loses session, key and password, and the last admin cannot be one", async () => {
  const owner = (await asOwner()).client;
  const { client } = await invited("leaver@example.com");
  const { key } = await client.keys.create({ name: "Script" });
  await owner.users.update({ id: (await client.account.get()).user.id, banned: true });
  for (const each of [client, checkedClient({ url: server.url, apiKey: key })]) {
    await expect(each.runs.list()).rejects.toMatchObject({ code: "unauthenticated" });
  }
  expect((await signIn("leaver@example.com", PASSWORD)).status).toBe(401);
  const { id } = (await owner.account.get()).user;
  await expect(owner.users.update({ id, role: "viewer" })).rejects.toMatchObject({ code: "conflict" });
  expect((await owner.account.get()).user.role).toBe("admin");
});
