import { setTimeout as sleep } from "node:timers/promises";
import { deployFiles } from "../../e2e/support/deploy-files.ts";
import type { Dice } from "./dice.ts";
import type { Lane } from "./lane.ts";
import type { Site } from "./site.ts";
import { witnessFiles } from "./witness-procedure.ts";

/** Deploys and rolls back as an engineer would, who simply tries again later if the server is away. */
export class Releases {
  private readonly deployed: string[] = [];
  private latest = 0;

  constructor(
    private readonly site: Site,
    private readonly procedureId: string,
  ) {}

  async deploy(): Promise<boolean> {
    this.deployed.push(await deployFiles(this.site.client(), this.procedureId, witnessFiles(++this.latest)));
    return true;
  }

  lane(): Lane {
    const faults: Lane["faults"] = {
      deployment: () => this.deploy().catch(() => false),
      rollback: (dice) => this.rollBack(dice).catch(() => false),
    };
    return { name: "releases", pause: (dice) => sleep(dice.between(2000, 9000)), faults };
  }

  private async rollBack(dice: Dice): Promise<boolean> {
    const deployment_id = dice.pick(this.deployed.slice(0, -1));
    if (!deployment_id) return false;
    await this.site.client().deployments.rollback({ id: this.procedureId, deployment_id });
    return true;
  }
}
