import { LIMITS } from "../../../core/api/limits.ts";
import { isMap, type Json } from "../../../core/format/json.ts";
import type { Metadata } from "../../../core/run/parts.ts";
import type { Candidate, Reading } from "../reading.ts";
import { type HtfRecord, textOf } from "./record-schema.ts";

const LONGEST_KEY = 40;
const LONGEST_VALUE = 50_000;

function storableMetadata(source: Record<string, Json | undefined>, reading: Reading): Metadata {
  const kept = new Map<string, Metadata[string]>();
  for (const [written, value] of Object.entries(source)) {
    if (value === undefined || value === null) continue;
    const key = written.replace(/[^A-Za-z0-9_.:+-]/g, "_").slice(0, LONGEST_KEY);
    const fits = key && !kept.has(key) && kept.size < LIMITS.metadataKeys && textOf(value).length <= LONGEST_VALUE;
    if (fits) kept.set(key, typeof value === "object" ? textOf(value) : value);
    else reading.warn(`The metadata "${written}" is beyond the limits on metadata, and was left out.`, "metadata");
  }
  return Object.fromEntries(kept);
}

/** The keys that name things go to their own fields. `config` is dropped, since it holds the station's passwords. */
export function convertMetadata({ metadata, station_id }: HtfRecord, reading: Reading) {
  const { config: _config, sub_units, procedure_id, procedure_name, test_name, test_version, ...more } = metadata ?? {};
  const { part_number, part_name, revision, batch_number, operated_by, serial_number, procedure_version, ...others } =
    more;
  const given = (value: Json | undefined) => textOf(value).trim() || undefined;
  const id = given(procedure_id);
  const serials = [sub_units ?? []].flat().map((unit) => given(isMap(unit) ? (unit.serial_number as Json) : unit));
  const procedure: Candidate["procedure"] = {
    id,
    name: given(procedure_name) ?? (id ? undefined : (given(test_name) ?? "OpenHTF")),
  };
  return {
    procedure,
    partName: given(part_name),
    serialNumber: given(serial_number),
    fields: {
      part_number: given(part_number),
      revision_number: given(revision),
      batch_number: given(batch_number),
      procedure_version: given(procedure_version) ?? given(test_version),
      operated_by: given(operated_by) ?? given(others.operator),
      sub_units: sub_units ? serials.filter((serial) => serial !== undefined) : undefined,
      metadata: storableMetadata({ station_id, test_name, ...others }, reading),
    },
  };
}
