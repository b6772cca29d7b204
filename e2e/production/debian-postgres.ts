import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { connectOnce } from "../../server/database/connect.ts";
import { handOver, postgresIdentity } from "../../server/database/embedded/identity.ts";
import { startProgram } from "../support/command.ts";
import { scratchFolder } from "../support/scratch.ts";

export const DEBIAN_POSTGRES = "/usr/lib/postgresql";

/** The system's own binaries on a scratch folder, with a database owned by an ordinary role, as the docs have it. */
export async function startDebianPostgres(port: number, password: string) {
  const bin = path.join(DEBIAN_POSTGRES, fs.readdirSync(DEBIAN_POSTGRES).sort().at(-1) ?? "", "bin");
  const folder = scratchFolder({ password });
  const data = path.join(folder, "data");
  const identity = postgresIdentity(data);
  if (identity) handOver(folder, identity);
  const options = { ...identity, cwd: folder };
  const access = ["--username=postgres", "--auth=scram-sha-256", "--pwfile=password"];
  execFileSync(`${bin}/initdb`, ["-D", data, "--no-sync", "--encoding=UTF8", "--locale=C", ...access], options);
  const server = startProgram(`${bin}/postgres`, ["-D", data, "-h", "127.0.0.1", "-p", `${port}`, "-k", ""], options);
  await server.waitFor(/ready to accept connections/);
  const admin = await connectOnce(`postgresql://postgres:${password}@127.0.0.1:${port}/postgres`);
  await admin.query(`CREATE ROLE jigline LOGIN PASSWORD '${password}'`);
  await admin.query("CREATE DATABASE jigline OWNER jigline");
  await admin.end();
  return { stop: () => server.stop("SIGINT") };
}
