import fs from "node:fs";
import path from "node:path";
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import { isMap, type JsonObject } from "../../core/format/json.ts";
import { plain } from "../../core/format/spelling.ts";
import {
  SETTINGS_VERSION,
  type SecretSource,
  type StationSettings,
  stationSettings,
} from "../../core/live/settings.ts";
import { readDocument, readSettings } from "../../procedure/files/document.ts";
import { refuseNewer } from "../../procedure/stored-file.ts";
import { stationFolder } from "./station-folder.ts";

export interface LoadedSettings {
  settings: StationSettings;
  /** These three are the engine's options of the same names. */
  secrets: Record<string, string>;
  plugConfig: Record<string, JsonObject>;
  plugTags: string[];
}

function readSecret(name: string, source: SecretSource, file: string): string {
  if (typeof source === "string") return source;
  const missing = (why: string): JiglineError =>
    new JiglineError("settings_invalid", `The secret ${name} has no value: ${why}.`, {
      position: { file },
      argument: `secrets.${name}`,
      suggestion: "Supply it, or take it out of station.yaml.",
    });
  if ("env" in source) {
    const value = process.env[source.env];
    if (!value) throw missing(`the environment variable ${source.env} is not set`);
    return value;
  }
  try {
    return fs.readFileSync(path.resolve(path.dirname(file), source.file), "utf8").replace(/^\uFEFF|\r?\n$/g, "");
  } catch (error) {
    throw missing(messageOf(error));
  }
}

async function readStationYaml(file: string): Promise<StationSettings> {
  const { value } = await readDocument(file);
  const written = isMap(value) ? value : {};
  refuseNewer(file, plain(written.version), SETTINGS_VERSION);
  const settings = await readSettings(file, stationSettings);
  // As they were spelled: only the procedure's default tells whether 1.10 is a number or a version.
  if (isMap(written.parameters)) settings.parameters = written.parameters;
  const { ca_file } = settings.network;
  if (ca_file) settings.network.ca_file = path.resolve(path.dirname(file), ca_file);
  return settings;
}

/** Reads `station/station.yaml` in the data folder, or else its `station.yaml`. With neither, the defaults hold. */
export async function loadStationSettings(dataFolder: string): Promise<LoadedSettings> {
  const places = [stationFolder(dataFolder), path.resolve(dataFolder)];
  const file = places.map((folder) => path.join(folder, "station.yaml")).find((each) => fs.existsSync(each));
  if (!file) return { settings: stationSettings.parse({}), secrets: {}, plugConfig: {}, plugTags: [] };
  const settings = await readStationYaml(file);
  const secrets = Object.entries(settings.secrets).map(([name, source]) => [name, readSecret(name, source, file)]);
  return {
    settings,
    secrets: Object.fromEntries(secrets),
    plugConfig: Object.fromEntries(Object.entries(settings.plugs).map(([key, plug]) => [key, plug.config])),
    plugTags: settings.plug_tags,
  };
}
