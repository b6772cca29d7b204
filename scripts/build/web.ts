import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";

/** Where Turbopack links the server packages that pages import. npm does not pack links. */
const LINKED_PACKAGES = ".next/node_modules";

/** The dashboard. */
export async function buildWeb(): Promise<void> {
  const next = createRequire(import.meta.url).resolve("next/dist/bin/next");
  const { status, stdout, stderr } = spawnSync(process.execPath, [next, "build"], {
    env: { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" },
    encoding: "utf8",
    maxBuffer: Number.POSITIVE_INFINITY,
  });
  if (status !== 0) throw new Error(`next build failed:\n${stdout}${stderr}`);
  if (fs.existsSync(LINKED_PACKAGES)) {
    const packages = fs.readdirSync(LINKED_PACKAGES).join(", ");
    throw new Error(
      `A page imports server code that needs ${packages}, so the dashboard would fail once installed. ` +
        "Import only types from server/, and call its operations through the bridge.",
    );
  }
}
