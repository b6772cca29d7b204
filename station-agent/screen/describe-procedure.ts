import type { Procedure } from "../../core/format/procedure.ts";
import { selectPlugs } from "../../core/format/select.ts";
import { allPhases, stagesOf } from "../../core/format/walk.ts";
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

function measurementNames(procedure: Procedure): SelectedProcedure["measurement_names"] {
  const measurements = allPhases(stagesOf(procedure)).flatMap((phase) => phase.measurements);
  return Object.fromEntries(
    measurements.flatMap(({ name, translations }) => (translations?.name ? [[name, translations.name]] : [])),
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
    measurement_names: measurementNames(procedure),
    simulated: tags.has("simulator"),
    plug_tags: [...tags],
    partial: false,
  };
}
