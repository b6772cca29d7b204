import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";

/** Generates the database client into server/database/generated. */
export async function buildPrisma(): Promise<void> {
  const cli = createRequire(import.meta.url).resolve("prisma/build/index.js");
  execFileSync(process.execPath, [cli, "generate", "--schema", "prisma/schema", "--no-hints"], {
    stdio: ["ignore", "ignore", "inherit"],
    // Generating needs no schema engine, but the CLI downloads one unless it is pointed at some executable.
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" },
  });
}
