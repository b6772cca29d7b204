import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { JIGLINE_BIN, startProgram } from "../../e2e/support/command.ts";
import { type Front, startFront } from "../../e2e/support/front.ts";
import { SYSTEM_PYTHON } from "../../e2e/support/peer-list.ts";
import { within } from "../../e2e/support/within.ts";
import { familyOf } from "../../station-agent/workers/process-tree.ts";
import { type Census, nameOf } from "./census.ts";
import type { Dice } from "./dice.ts";
import { type Disk, openDisk } from "./disk.ts";
import type { Lane } from "./lane.ts";
import { Operator } from "./operator.ts";
import { Service } from "./service.ts";
import type { Site } from "./site.ts";
import { PLUG_PROCESS } from "./witness-procedure.ts";

const CLOCK = new URL("stepped-clock.js", import.meta.url).href;
const CLOCK_STEPS_MS = [1000, 60_000, 3_600_000, 86_400_000, 400 * 86_400_000];
const SEARCH_MS = 2000;
const LONGEST_PAUSE_MS = 15_000;
const UNIT_MS = 500;

export interface StationOptions {
  name: string;
  folder: string;
  traceFile: string;
  site: Site;
  procedureId: string;
  census: Census;
}

/** A real agent on a disk and behind a proxy of its own, with an operator at its screen. */
export class Station {
  readonly name: string;
  readonly dataFolder: string;
  readonly disk: Disk;
  readonly agent: Service;
  readonly operator: Operator;
  private clockOffsetMs = 0;

  private constructor(
    private readonly options: StationOptions,
    readonly id: string,
    readonly front: Front,
    token: string,
  ) {
    const { name, folder, census, traceFile } = options;
    this.name = name;
    this.dataFolder = path.join(folder, name);
    this.disk = openDisk(this.dataFolder);
    const flags = ["--port", "0", "--data", this.dataFolder, "--server", front.url, "--token", token];
    const python = fs.existsSync(SYSTEM_PYTHON) && { JIGLINE_PYTHON: SYSTEM_PYTHON };
    const start = () =>
      startProgram(process.execPath, ["--import", CLOCK, JIGLINE_BIN, "station", ...flags], {
        env: { ...process.env, ...python, WITNESS_TRACE: traceFile, CLOCK_OFFSET_MS: String(this.clockOffsetMs) },
      });
    const logFile = path.join(folder, `${name}.log`);
    this.agent = new Service({ name, logFile, census, start, ready: /Operator screen: (\S+)\n/ });
    this.operator = new Operator(name, this.agent);
  }

  static async enrol(options: StationOptions): Promise<Station> {
    const { name, site, procedureId } = options;
    const { id } = await site.client().stations.create({ name, procedure_id: procedureId });
    const { token } = await site.client().stations.create_token({ id });
    return new Station(options, id, await startFront(() => site.address()), token);
  }

  lanes(): Lane[] {
    const processes: Lane["faults"] = {
      "agent killed": () => this.killAgent(),
      "worker killed": (dice) => this.killChild(dice, (name) => /^(node|python)/.test(name)),
      "plug host killed": (dice) => this.killChild(dice, (name) => name === PLUG_PROCESS),
    };
    const machine: Lane["faults"] = {
      "disk full": (dice) => this.fillDisk(dice),
      "clock stepped": async (dice) => this.stepClock(dice),
    };
    return [
      { name: `processes of ${this.name}`, pause: (dice) => this.letUnitsRun(dice), faults: processes },
      { name: `machine of ${this.name}`, pause: (dice) => this.letUnitsRun(dice), faults: machine },
    ];
  }

  async close(): Promise<void> {
    this.operator.leave();
    await this.agent.stop();
    this.front.close();
  }

  /** Counted in units and not in seconds, so that a slow machine too gets some testing done between its faults. */
  private async letUnitsRun(dice: Dice): Promise<void> {
    const [until, intoUnitMs] = [this.operator.started + dice.between(1, 4), dice.between(0, UNIT_MS)];
    await within(LONGEST_PAUSE_MS, () => this.operator.started >= until || !this.operator.isWorking, 20);
    await sleep(intoUnitMs);
  }

  private async killAgent(): Promise<boolean> {
    const struck = this.agent.kill();
    await this.agent.ready();
    return struck;
  }

  private killChild(dice: Dice, isWanted: (name: string) => boolean): Promise<boolean> {
    const choice = dice.between(0, 999);
    return within(SEARCH_MS, () => {
      const { pid } = this.agent;
      const children = (pid ? familyOf(pid).slice(1) : []).filter((child) => isWanted(nameOf(child)));
      return this.options.census.kill(children[choice % children.length]);
    });
  }

  private async fillDisk(dice: Dice): Promise<boolean> {
    const [spareBytes, ms] = [dice.between(0, 3) * 4096, dice.between(300, 1500)];
    const { pid } = this.agent;
    if (!pid) return false;
    this.disk.fill(pid, spareBytes);
    await sleep(ms);
    this.disk.empty(this.agent.pid);
    return true;
  }

  private stepClock(dice: Dice): boolean {
    const offsetMs = (dice.pick(CLOCK_STEPS_MS) ?? 0) * (dice.pick([-1, 1]) ?? 1) + dice.between(0, 999);
    this.clockOffsetMs = offsetMs;
    this.agent.tell(String(offsetMs));
    return this.agent.pid !== undefined;
  }
}
