/** The files of examples/production at work. Only their ports, paths, host name and secrets are replaced. */
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseEnv } from "node:util";
import { packagePath } from "../../procedure/package-path.ts";
import { freePort } from "../../server/database/embedded/free-port.ts";
import { connectTo } from "../../station-agent/link/connection.ts";
import { JIGLINE_BIN, type RunningCommand, startProgram } from "../support/command.ts";
import { findProgram } from "../support/peers.ts";
import { scratchFolder, writeFiles } from "../support/scratch.ts";
import { ADMIN } from "../support/server-command.ts";
import { eventually } from "../support/station.ts";
import { startDebianPostgres } from "./debian-postgres.ts";

export const SECRETS = { PASSWORD: "a-database-password", SECRET: "a-secret-key-that-is-long-enough-for-tests" };

export function shipped(name: string, replacements: Record<string, string | number> = {}): string {
  let text = fs.readFileSync(packagePath("examples/production", name), "utf8");
  for (const [written, local] of Object.entries(replacements)) {
    if (!text.includes(written)) throw new Error(`${name} no longer has ${written}`);
    text = text.replaceAll(written, String(local));
  }
  return text;
}

function startNginx(folder: string, port: number, [first, second]: number[]): RunningCommand {
  const key = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-keyout", "key.pem"];
  const subject = ["-subj", "/CN=Test", "-addext", "subjectAltName=IP:127.0.0.1"];
  execFileSync("openssl", ["req", "-x509", ...key, ...subject, "-out", "fullchain.pem"], {
    cwd: folder,
    stdio: "pipe",
  });
  const site = shipped("nginx.conf", {
    ":3001 ": `:${first} `,
    ":3002 ": `:${second} `,
    "listen 443": `listen 127.0.0.1:${port}`,
    "/etc/jigline/tls": folder,
    "/var/log/nginx": folder,
  });
  const spools = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((kind) => `${kind}_temp_path ${kind};`);
  const main = `daemon off; pid nginx.pid; events {} http { access_log off; ${spools.join(" ")} include site.conf; }`;
  writeFiles(folder, { "site.conf": site, "nginx.conf": main });
  return startProgram(findProgram("nginx") ?? "nginx", ["-p", folder, "-c", "nginx.conf", "-e", "stderr"]);
}

/** Runs the unit's own `ExecStart`, as systemd would for the instance `port`. */
function startInstance(folder: string, port: number, environment: Record<string, string | undefined>) {
  const unit = shipped("jigline-server@.service", { "%i": port, "/var/lib/jigline": folder });
  const [program = "", ...args] = /^ExecStart=(.*)$/m.exec(unit)?.[1]?.split(" ") ?? [];
  const command = startProgram(program, args, { env: { ...environment, PATH: `${folder}:${process.env.PATH}` } });
  return { ...command, url: `http://127.0.0.1:${port}` };
}

export type Instance = ReturnType<typeof startInstance>;

/** `undo` is given each thing to stop, so that a start that fails leaves nothing running. */
export async function install(undo: (() => unknown)[]) {
  const folder = scratchFolder();
  fs.symlinkSync(JIGLINE_BIN, path.join(folder, "jigline"));
  const [databasePort = 0, publicPort = 0, ...ports] = await Promise.all([1, 2, 3, 4].map(freePort));
  const url = `https://127.0.0.1:${publicPort}`;
  const local = { ":PASSWORD": `:${SECRETS.PASSWORD}`, "=SECRET": `=${SECRETS.SECRET}`, ":5432/": `:${databasePort}/` };
  const environment = {
    ...parseEnv(shipped("server.env", { ...local, "https://jigline.example.com": url })),
    ...{ JIGLINE_ADMIN_EMAIL: ADMIN.email, JIGLINE_ADMIN_PASSWORD: ADMIN.password, JIGLINE_API_KEY: ADMIN.apiKey },
    ...{ JIGLINE_WEBHOOK_ALLOW: "127.0.0.1", JIGLINE_LOG_LEVEL: "trace" },
  };
  const postgres = await startDebianPostgres(databasePort, SECRETS.PASSWORD);
  undo.push(postgres.stop, startNginx(folder, publicPort, ports).stop);
  const everStarted: Instance[] = [];
  const start = async (index: number): Promise<Instance> => {
    const instance = startInstance(folder, ports[index] ?? 0, environment);
    everStarted.push(instance);
    undo.push(instance.stop);
    await instance.waitFor(/ready at/);
    return instance;
  };
  // Together, so that they race to migrate the empty database and to make the first admin.
  const servers = await Promise.all([start(0), start(1)]);
  const caFile = path.join(folder, "fullchain.pem");
  const { client, close } = connectTo(url, ADMIN.apiKey, { ca_file: caFile, host_names: [] });
  undo.push(close);
  await eventually(() => client.procedures.list().catch(() => undefined));
  return {
    ...{ url, caFile, client, servers: servers as Instance[] },
    async restart(index: number): Promise<void> {
      servers[index] = await start(index);
    },
    serverLogs: () => everStarted.map((instance) => instance.output()).join(""),
    accessLog: () => fs.readFileSync(path.join(folder, "jigline.log"), "utf8"),
  };
}
