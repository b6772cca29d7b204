import type { Procedure } from "../../core/format/procedure.ts";
import { selectPlugs } from "../../core/format/select.ts";
import { allEntries, stagesOf } from "../../core/format/walk.ts";
import type { ProcedureChoice, SelectedProcedure } from "../../core/live/view.ts";
import type { Offer } from "../agent/procedure-source.ts";

type Described = Pick<Offer, "id" | "revision" | "preview" | "procedure">;

export function choiceOf({ id, preview, procedure }: Described): ProcedureChoice {
  const { name, description, translations, version } = procedure;
  return {
    id,
    preview,
    version,
    name: translations?.name ?? name,
    description: translations?.description ?? description,
  };
}

function phaseNames(procedure: Procedure): SelectedProcedure["phase_names"] {
  const entries = allEntries(stagesOf(procedure));
  return Object.fromEntries(
    entries.flatMap(({ key, translations }) => (translations?.name ? [[key, translations.name]] : [])),
  );
}

export function describeProcedure(offer: Described, plugTags: readonly string[]): SelectedProcedure {
  const { procedure, revision } = offer;
  const chosen = selectPlugs(procedure.plugs, plugTags);
  const tags = new Set(chosen.flatMap((plug) => plug.tags));
  return {
    ...choiceOf(offer),
    revision,
    start: procedure.execution.start,
    phase_names: phaseNames(procedure),
    simulated: tags.has("simulator"),
    plug_tags: [...tags],
    partial: false,
  };
}
