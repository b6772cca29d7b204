import type { ErrorFields } from "../../core/errors/error.ts";
import type { AssignedProcedure, ReleaseReport } from "../../core/live/link.ts";
import type { Offer, ProcedureSource } from "./procedure-source.ts";

/** All of a station's sources, as one. */
export class Catalogue {
  private readonly sources: ProcedureSource[] = [];
  private assigned: readonly AssignedProcedure[] = [];

  add(source: ProcedureSource): void {
    this.sources.push(source);
  }

  offers(): Offer[] {
    return this.sources.flatMap((source) => source.offers());
  }

  find(id: string | undefined): Offer | undefined {
    return this.offers().find((offer) => offer.id === id);
  }

  /** The deployment of one of the server's procedures, or else a local folder with its id or name. */
  findForServer(procedureId: string): Offer | undefined {
    const name = this.assigned.find(({ id }) => id === procedureId)?.name.toLowerCase();
    const local = this.offers().filter((offer) => offer.procedureId === undefined);
    return (
      this.offers().find((offer) => offer.procedureId === procedureId) ??
      local.find(({ procedure }) => procedure.id?.toLowerCase() === procedureId) ??
      local.find(({ procedure }) => procedure.name.toLowerCase() === name)
    );
  }

  problem(): ErrorFields | undefined {
    return this.sources.map((source) => source.problem()).find(Boolean);
  }

  refuse(offer: Offer, error: ErrorFields): void {
    this.sources.find((source) => source.offers().some(({ id }) => id === offer.id))?.refuse?.(offer, error);
  }

  assign(procedures: readonly AssignedProcedure[]): void {
    this.assigned = procedures;
    for (const source of this.sources) source.assign?.(procedures);
  }

  reports(inUse: Offer | undefined): ReleaseReport[] {
    return this.sources.flatMap((source) => source.reports?.(inUse) ?? []);
  }

  async close(): Promise<void> {
    await Promise.all(this.sources.map((source) => source.close()));
  }
}
