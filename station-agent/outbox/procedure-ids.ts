import type { Client } from "../../core/api/client.ts";
import { isJiglineError, JiglineError } from "../../core/errors/error.ts";
import type { StationRecord } from "../../core/run/record.ts";
import { UUID } from "../../core/uuid.ts";

interface Named {
  id: string;
  name: string;
}

/** A run of a local folder names its procedure by the file's id or by its name. This finds the server's id for it. */
export class ProcedureIds {
  private readonly found = new Map<string, string>();

  constructor(private readonly client: Client) {}

  async resolve({ procedure_id, procedure_name }: StationRecord, signal?: AbortSignal): Promise<string> {
    if (UUID.test(procedure_id)) return procedure_id;
    const key = procedure_name.toLowerCase();
    const id = this.found.get(key) ?? (await this.lookUp(procedure_name, signal));
    this.found.set(key, id);
    return id;
  }

  /** After a refusal, as the procedure may have been replaced. */
  forget(): void {
    this.found.clear();
  }

  private async lookUp(name: string, signal?: AbortSignal): Promise<string> {
    const matches = (procedure: Named): boolean => procedure.name.toLowerCase() === name.toLowerCase();
    const linked = await this.linkedProcedures(signal);
    if (!linked) {
      const { data } = await this.client.procedures.list({ search_query: name, limit: 1000 }, { signal });
      return (data.findLast(matches) ?? (await this.client.procedures.create({ name }, { signal }))).id;
    }
    const procedure = linked.find(matches);
    if (procedure) return procedure.id;
    throw new JiglineError("forbidden", `This station is not linked to a procedure named "${name}".`, {
      suggestion: "Link one on the station's page, and the run is sent again.",
    });
  }

  /** Undefined where the key is a person's, who may name or create any procedure. */
  private async linkedProcedures(signal?: AbortSignal): Promise<Named[] | undefined> {
    try {
      return [...(await this.client.stations.get_current({}, { signal })).procedures];
    } catch (error) {
      if (isJiglineError(error, "forbidden")) return undefined;
      throw error;
    }
  }
}
