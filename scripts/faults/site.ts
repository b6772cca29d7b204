import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type pg from "pg";
import { type Client, createClient } from "../../core/api/client.ts";
import { ADMIN, spawnServe } from "../../e2e/support/server-command.ts";
import { within } from "../../e2e/support/within.ts";
import { connectOnce } from "../../server/database/connect.ts";
import { runningPostgresUrl } from "../../server/database/embedded/supervisor.ts";
import { type Postgres, reachPostgres, serverFolder } from "../../server/database/open.ts";
import type { Census } from "./census.ts";
import type { Dice } from "./dice.ts";
import type { Lane } from "./lane.ts";
import { Service } from "./service.ts";

const RECOVERY_MS = 120_000;
const ENVIRONMENT = { JIGLINE_WEBHOOK_ALLOW: "127.0.0.1", JIGLINE_SECRET_KEY: "a secret key for a round of faults" };

/** One server with its embedded Postgres, or several that share one which this process looks after. */
export class Site {
  readonly servers: Service[];
  private turn = 0;

  private constructor(
    private readonly dataFolder: string,
    private readonly census: Census,
    private readonly shared: Postgres | undefined,
    count: number,
  ) {
    this.servers = Array.from({ length: count }, (_, index) => {
      const name = `server-${index + 1}`;
      const own = shared ? path.join(dataFolder, name) : dataFolder;
      const start = () => spawnServe({ dataFolder: own, databaseUrl: shared?.url, env: ENVIRONMENT });
      return new Service({ name, census, start, logFile: `${dataFolder}/${name}.log`, ready: /ready at (\S+)\n/ });
    });
  }

  static async open(folder: string, census: Census, servers: number): Promise<Site> {
    const shared = servers > 1 ? await reachPostgres({ dataFolder: folder }) : undefined;
    return new Site(folder, census, shared, servers);
  }

  async ready(): Promise<void> {
    for (const server of this.servers) await server.ready();
  }

  /** Of each server that is up, in turn. With none up it leads nowhere, as the last one's port may be reused. */
  address(): string {
    const up = this.servers.flatMap(({ url }) => url ?? []);
    return up[this.turn++ % up.length] ?? "";
  }

  client(): Client {
    return createClient({ url: this.address(), apiKey: ADMIN.apiKey });
  }

  async query<Row extends pg.QueryResultRow>(sql: string): Promise<Row[]> {
    const client = await connectOnce(this.shared?.url ?? (await runningPostgresUrl(serverFolder(this.dataFolder))));
    return (await client.query<Row>(sql).finally(() => client.end())).rows;
  }

  lane(): Lane {
    return {
      name: "site",
      pause: (dice) => sleep(dice.between(1000, 6000)),
      faults: {
        "server killed": (dice) => this.killServer(dice),
        "Postgres killed": (dice) => this.killPostgres(dice),
      },
    };
  }

  async close(): Promise<void> {
    this.census.note(this.postmaster());
    await Promise.all(this.servers.map((server) => server.stop()));
    await this.shared?.stop();
  }

  private postmaster(): number | undefined {
    const file = path.join(serverFolder(this.dataFolder), "postgres/data/postmaster.pid");
    const pid = fs.existsSync(file) ? Number.parseInt(fs.readFileSync(file, "utf8"), 10) : 0;
    return pid > 0 && this.census.worksHere(pid) ? pid : undefined;
  }

  private async killServer(dice: Dice): Promise<boolean> {
    this.census.note(this.postmaster());
    const struck = dice.pick(this.servers)?.kill() ?? false;
    await this.ready();
    return struck;
  }

  /** The whole of it at once, as a power cut would, or only its first process, which leaves the rest to find out. */
  private async killPostgres(dice: Dice): Promise<boolean> {
    const [pid, isWhole] = [this.postmaster(), dice.between(0, 1) === 0];
    if (!pid) return false;
    const struck = isWhole ? this.census.killFamily(pid) : this.census.kill(pid);
    const answers = () => this.query("SELECT 1").then(Boolean, () => false);
    if (await within(RECOVERY_MS, answers, 250)) return struck;
    throw new Error(`Postgres did not come back. See ${serverFolder(this.dataFolder)}`);
  }
}
