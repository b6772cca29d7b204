/** Turns the flags of `jigline run` into the engine's options. Everything here is read before any code runs. */
import { resolveParameters } from "../../core/format/parameters.ts";
import { selectPlugs } from "../../core/format/select.ts";
import { allPhases, stagesOf } from "../../core/format/walk.ts";
import { IDENTIFY_KEY } from "../../core/run/events.ts";
import { readAnswers } from "../../procedure/files/document.ts";
import { loadProcedure } from "../../procedure/load.ts";
import { loadStationSettings } from "../../station-agent/agent/settings-file.ts";
import type { EngineOptions, IdentityValues, StartOptions } from "../../station-agent/engine/contract.ts";
import { isSimulator } from "../../station-agent/engine/engine.ts";
import { Journal } from "../../station-agent/journal/journal.ts";
import type { CommandIo, Effect } from "../command.ts";
import type { RunInput } from "./input.ts";

export type Prepared = Awaited<ReturnType<typeof prepare>>;

export async function prepare(input: RunInput, io: CommandIo) {
  const [loaded, station] = await Promise.all([loadProcedure(input.path), loadStationSettings(io.dataFolder)]);
  const { procedure, folder } = loaded;
  const values = input.ui_values === undefined ? {} : await readAnswers(input.ui_values);
  const { [IDENTIFY_KEY]: identity = {}, ...answers } = values;
  const isDebugged = input.debug || input.debug_wait || input.debug_port !== undefined;
  const engineOptions: EngineOptions = {
    procedure,
    folder,
    journal: new Journal(io.dataFolder),
    plugTags: input.plug_tags?.split(/[\s,]+/).filter(Boolean) ?? station.plugTags,
    plugConfig: station.plugConfig,
    secrets: station.secrets,
    debug: isDebugged ? { port: input.debug_port, wait: input.debug_wait, announce: io.say } : undefined,
  };
  const parameters = resolveParameters(procedure.parameters, station.settings.parameters, input.param);
  const startOptions = (unitNumber: number): StartOptions => ({
    identities: Object.fromEntries(
      procedure.execution.slots.map(({ key }) => [key, identityOf(input, identity, unitNumber, key)]),
    ),
    parameters,
    tags: input.tags,
    upload: input.upload,
    answers,
    promptTimeoutMs: input.ui_timeout && input.ui_timeout * 1000,
    last: unitNumber === input.count,
  });
  return { loaded, settings: station.settings, engineOptions, startOptions };
}

/** The flags win over the values file. */
function identityOf(input: RunInput, fromFile: IdentityValues, unitNumber: number, slotKey: string): IdentityValues {
  const serial = input.serial ?? fromFile.serial_number;
  const fill = (token: string) => (token === "{n}" ? String(unitNumber) : slotKey);
  const flags = {
    serial_number: typeof serial === "string" ? serial.replace(/\{(n|slot)\}/g, fill) : serial,
    part_number: input.part,
    revision_number: input.revision,
    batch_number: input.batch,
    operated_by: input.operator,
  };
  return { ...fromFile, ...Object.fromEntries(Object.entries(flags).filter(([, value]) => value !== undefined)) };
}

/** A run cannot move hardware if every plug is a simulator and no phase is a shell command. */
export async function effectsOfRun(input: RunInput, io: CommandIo): Promise<Effect[]> {
  const { procedure, plugTags = [] } = (await prepare(input, io)).engineOptions;
  const hasShell = allPhases(stagesOf(procedure)).some((phase) => phase.executable);
  const isSimulated = !hasShell && selectPlugs(procedure.plugs, [...plugTags]).every(isSimulator);
  return [isSimulated ? "local" : "hardware", ...(input.upload ? (["production"] as const) : [])];
}
