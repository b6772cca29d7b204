import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { JiglineError } from "../../../core/errors/error.ts";
import { findBinaries } from "./binaries.ts";
import { canEnter, handOver, type Identity, postgresIdentity } from "./identity.ts";

const SETTINGS = `
listen_addresses = '127.0.0.1'
unix_socket_directories = ''
timezone = 'UTC'
shared_buffers = 256MB
work_mem = 16MB
max_wal_size = 2GB
random_page_cost = 1.1
# A failed statement is logged by the server, without its values.
log_min_error_statement = panic
log_checkpoints = off
`;

const LONGEST_LOG_BYTES = 16 * 1024 * 1024;
const RECOVERY_SECONDS = 600;

/** Postgres's files, in `<folder>/postgres`, and the programs that work on them. */
export class Cluster {
  readonly home: string;
  private readonly identity: Identity | undefined;
  private readonly binaries: string;
  /** `home`, as Postgres must name it. */
  private readonly seenAs: string;

  constructor(folder: string) {
    this.home = path.join(fs.realpathSync(folder), "postgres");
    this.identity = postgresIdentity(this.file("data"));
    this.binaries = findBinaries(folder, this.identity);
    fs.mkdirSync(this.home, { recursive: true, mode: 0o700 });
    if (this.identity && fs.statSync(this.home).uid !== this.identity.uid) handOver(this.home, this.identity);
    // Under a folder that is closed to Postgres's user, such as root's home, an inherited descriptor is the way in.
    const closed = this.identity && process.platform === "linux" && !canEnter(this.home, this.identity);
    this.seenAs = closed ? "/proc/self/fd/3" : this.home;
  }

  file(...parts: string[]): string {
    return path.join(this.home, ...parts);
  }

  exists(): boolean {
    return fs.existsSync(this.file("data"));
  }

  /** It is made under another name, so that an interrupted start leaves nothing half made. */
  async create(password: string): Promise<void> {
    const draft = `data.${process.pid}`;
    for (const name of fs.readdirSync(this.home).filter((entry) => entry.startsWith("data."))) {
      fs.rmSync(this.file(name), { recursive: true, force: true, maxRetries: 10 });
    }
    fs.writeFileSync(this.file("password"), password, { mode: 0o600 });
    if (this.identity) handOver(this.file("password"), this.identity);
    const locale = ["--encoding=UTF8", "--locale=C", "--locale-provider=builtin", "--builtin-locale=C.UTF-8"];
    const access = ["--username=jigline", "--auth=scram-sha-256", `--pwfile=${this.seen("password")}`];
    await this.run("initdb", ["-D", this.seen(draft), ...locale, ...access]);
    fs.rmSync(this.file("password"));
    fs.appendFileSync(this.file(draft, "postgresql.conf"), SETTINGS, { flush: true });
    fs.renameSync(this.file(draft), this.file("data"));
  }

  async start(port: number, settings: string[]): Promise<void> {
    // A copy or an unpacked archive may have lost the mode that Postgres insists on.
    fs.chmodSync(this.file("data"), 0o700);
    const log = this.file("postgres.log");
    if ((fs.statSync(log, { throwIfNoEntry: false })?.size ?? 0) > LONGEST_LOG_BYTES) fs.renameSync(log, `${log}.old`);
    const options = [`-p ${port}`, ...settings.map((setting) => `-c ${setting}`)].join(" ");
    await this.control("start", ["-l", this.seen("postgres.log"), "-o", options]);
  }

  stop(): Promise<void> {
    return this.control("stop", ["-m", "fast"]);
  }

  /** What the lock file says, which may be stale. */
  claim(): { pid: number; port: number } | undefined {
    const file = this.file("data", "postmaster.pid");
    const lines = fs.existsSync(file) ? fs.readFileSync(file, "utf8").split("\n") : [];
    const [pid, port] = [Number(lines[0]), Number(lines[3])];
    return pid > 0 && port > 0 ? { pid, port } : undefined;
  }

  dropClaim(): void {
    fs.rmSync(this.file("data", "postmaster.pid"), { force: true });
  }

  private seen(name: string): string {
    return path.join(this.seenAs, name);
  }

  private control(action: string, args: string[]): Promise<void> {
    return this.run("pg_ctl", [action, "-w", "-t", String(RECOVERY_SECONDS), "-D", this.seen("data"), ...args]);
  }

  private async run(program: string, args: string[]): Promise<void> {
    const inherited = this.seenAs === this.home ? [] : [fs.openSync(this.home, "r")];
    const child = spawn(path.join(this.binaries, program), args, {
      ...this.identity,
      cwd: this.binaries,
      env: { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: "C", TZ: "UTC" } as never,
      stdio: ["ignore", "ignore", "pipe", ...inherited],
      // Ctrl+C reaches the whole process group, and Postgres must outlast the requests in flight.
      detached: process.platform !== "win32",
      windowsHide: true,
    });
    for (const descriptor of inherited) fs.closeSync(descriptor);
    let complaint = "";
    child.stderr?.on("data", (text) => {
      complaint += text;
    });
    const [code] = await once(child, "exit");
    if (code === 0) return;
    throw new JiglineError(
      "database_unusable",
      `The embedded Postgres failed: ${this.lastFault() ?? complaint.trim()}`,
      {
        suggestion: `See ${this.file("postgres.log")}. Check the disk's free space, or set DATABASE_URL.`,
      },
    );
  }

  private lastFault(): string | undefined {
    const log = this.file("postgres.log");
    const lines = fs.existsSync(log) ? fs.readFileSync(log, "utf8").split("\n").slice(-8) : [];
    return lines.findLast((line) => /FATAL|PANIC/.test(line))?.replace(/^.*(FATAL|PANIC):\s*/, "");
  }
}
