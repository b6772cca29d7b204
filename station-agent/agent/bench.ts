import type { JsonObject } from "../../core/format/json.ts";
import { resolveParameters } from "../../core/format/parameters.ts";
import type { SelectedProcedure } from "../../core/live/view.ts";
import type { Engine } from "../engine/contract.ts";
import { openEngine } from "../engine/engine.ts";
import type { Journal } from "../journal/journal.ts";
import { describeProcedure } from "../screen/describe-procedure.ts";
import type { Offer } from "./procedure-source.ts";
import type { LoadedSettings } from "./settings-file.ts";

/** One version of one procedure with its engine. A station has one at a time, as plugs hold their ports. */
export interface Bench {
  offer: Offer;
  engine: Engine;
  parameters: JsonObject;
  described: SelectedProcedure;
}

/** Opens no plug, so the bench that it is to replace can stay until this one is known to work. */
export async function openBench(offer: Offer, journal: Journal, loaded: LoadedSettings): Promise<Bench> {
  const { settings, secrets, plugConfig, plugTags } = loaded;
  const parameters = resolveParameters(offer.procedure.parameters, settings.parameters);
  const described = describeProcedure(offer, plugTags);
  const engine = await openEngine({ ...offer, journal, secrets, plugConfig, plugTags });
  return { offer, engine, parameters, described };
}
