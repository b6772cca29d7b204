import { verify } from "node:crypto";
import { expect, test } from "vitest";
import { freshDatabase } from "../../e2e/support/postgres.ts";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { connectOnce } from "./connect.ts";
import { migrate, readMigrations } from "./migrate.ts";
import { openDatabase } from "./open.ts";

const later = (sql: string) => [...readMigrations(), { name: "99990101000000_later", sql, checksum: "0" }];

async function firstValue(url: string, query: string): Promise<unknown> {
  const client = await connectOnce(url);
  const { rows } = await client.query({ text: query, rowMode: "array" }).finally(() => client.end());
  return rows[0]?.[0];
}

test("servers that start together on an empty database agree on one schema and one signing key", async () => {
  const options = { dataFolder: scratchFolder(), databaseUrl: await freshDatabase({ empty: true }) };
  const [first, second] = await Promise.all([openDatabase(options), openDatabase(options)]);
  const message = Buffer.from("artifact");
  expect(
    verify(null, message, second.signingKey.publicKey, Buffer.from(first.signingKey.sign(message), "base64")),
  ).toBe(true);
  await Promise.all([first.close(), second.close()]);
});

test("a migration that fails leaves nothing behind", async () => {
  const url = await freshDatabase();
  await expect(migrate(url, later("CREATE TABLE half (); SELECT 1 / 0"))).rejects.toMatchObject({
    code: "database_unusable",
  });
  expect(await firstValue(url, "SELECT to_regclass('half')")).toBeNull();
});

test("a database from a later release is refused, as is an edited migration", async () => {
  const url = await freshDatabase();
  const edited = readMigrations().map((migration) => ({ ...migration, checksum: "edited" }));
  await expect(migrate(url, edited)).rejects.toThrow("has changed");
  await migrate(url, later("SELECT 1"));
  await expect(migrate(url)).rejects.toMatchObject({ code: "newer_format" });
});

test("once a secret key is given, the database alone gives away no secret", async () => {
  const options = { dataFolder: scratchFolder(), databaseUrl: await freshDatabase() };
  const exposed = await openDatabase(options);
  const stored = exposed.secrets.encrypt("whsec_example");
  const locked = await openDatabase({ ...options, secretKey: "k".repeat(32) });
  expect([exposed.keyIsExposed, locked.keyIsExposed, locked.secrets.decrypt(stored)]).toEqual([
    true,
    false,
    "whsec_example",
  ]);
  const dump = await firstValue(options.databaseUrl, "SELECT installation::text FROM installation");
  expect(dump).not.toMatch(new RegExp(`${locked.secrets.portableKey()}|PRIVATE KEY`));
  await expect(openDatabase({ ...options, secretKey: "x".repeat(32) })).rejects.toMatchObject({
    code: "secret_key_mismatch",
  });
  await Promise.all([exposed.close(), locked.close()]);
});
