// Usage: npm run db -- check | new NAME. Both replay the migrations into a scratch Postgres and compare it with the schema.
import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../../e2e/support/scratch.ts";
import { openPool } from "../../server/database/connect.ts";
import { startPostgres } from "../../server/database/embedded/supervisor.ts";
import { MIGRATIONS_FOLDER, migrate } from "../../server/database/migrate.ts";
import { diffFromSchema } from "./schema-diff.ts";

async function missingSql(): Promise<string | undefined> {
  const folder = scratchFolder();
  const postgres = await startPostgres(folder, { settings: ["fsync=off"] });
  const pool = openPool(postgres.url, 2);
  try {
    await migrate(postgres.url);
    return await diffFromSchema(pool);
  } finally {
    await pool.end();
    await postgres.stop();
    fs.rmSync(folder, { recursive: true });
  }
}

const [action, name = ""] = process.argv.slice(2);
if (action === "check") {
  const sql = await missingSql();
  console.log(
    sql ? `The migrations lack this. Run "npm run db -- new NAME".\n\n${sql}` : "The migrations match the schema.",
  );
  process.exitCode = sql ? 1 : 0;
} else if (action === "new" && /^\w+$/.test(name)) {
  const sql = await missingSql();
  const stamp = new Date().toISOString().replace(/\D/g, "").slice(0, 14);
  const file = path.join(MIGRATIONS_FOLDER, `${stamp}_${name}`, "migration.sql");
  fs.mkdirSync(path.dirname(file));
  fs.writeFileSync(file, sql ?? "");
  console.log(`Wrote ${path.relative(".", file)}${sql ? "" : ", empty, since the schema has not changed"}.`);
} else {
  console.error("Usage: npm run db -- check | new NAME");
  process.exitCode = 2;
}
