import { z } from "zod";
import { metadataSchema } from "../run/parts.ts";
import { attachmentOutput, newAttachment, uploadTarget } from "./attachments.ts";
import * as field from "./fields.ts";
import { anyOf, id, justId, knownNumber, timestamp } from "./fields.ts";
import { LIMITS } from "./limits.ts";
import { metadata, metadataChanges, metadataFilter } from "./metadata.ts";
import { defineOperation } from "./operation.ts";
import { ADMINS, ENGINEERS, orStations, READERS } from "./rules.ts";
import { numberPatterns, runOriginFilters } from "./run-filters.ts";

const bySerial = z.object({ serial_number: knownNumber });
const relative = z.object({ id, serial_number: z.string(), part: field.partOfUnit });

const runOfUnit = z.object({
  id,
  outcome: field.runOutcome,
  created_at: z.string(),
  started_at: z.string(),
  ended_at: z.string(),
  duration: z.string(),
  procedure: field.named,
});

const unit = relative.extend({
  sample: field.sample.nullable(),
  batch: field.numbered.nullable(),
  parent: relative.nullable(),
  children: z.array(relative),
  last_run: runOfUnit.nullable(),
  metadata: metadataSchema.optional(),
  ...field.creation,
});

const treeNode = relative.extend({
  parent_id: id.nullable(),
  sample: field.sample.nullable(),
  last_outcome: field.runOutcome.nullable(),
});

export const unitOperations = {
  "units.create": defineOperation({
    method: "POST",
    path: "/v2/units",
    summary: "Create a unit of an existing part and revision.",
    allow: orStations(ENGINEERS),
    input: z.object({
      serial_number: field.number,
      part_number: knownNumber,
      revision_number: knownNumber,
      sample: field.sample.nullish(),
      metadata: metadata.optional(),
    }),
    output: justId,
  }),
  "units.list": defineOperation({
    method: "GET",
    path: "/v2/units",
    summary: "List units. The filters on runs select units that have such a run.",
    allow: orStations(READERS),
    input: z.object({
      search_query: field.searchQuery.describe("Part of a serial, part or batch number."),
      ids: anyOf(id),
      serial_numbers: numberPatterns,
      part_numbers: numberPatterns,
      revision_numbers: numberPatterns,
      batch_numbers: numberPatterns,
      procedure_ids: anyOf(id),
      outcomes: anyOf(field.runOutcome),
      started_after: timestamp.optional(),
      started_before: timestamp.optional(),
      latest_only: z.boolean().default(false).describe("Looks only at each unit's latest run of the procedures."),
      run_count_min: z.int32().min(0).optional(),
      run_count_max: z.int32().min(0).optional(),
      created_after: timestamp.optional(),
      created_before: timestamp.optional(),
      created_by_user_ids: anyOf(id),
      created_by_station_ids: anyOf(id),
      exclude_units_with_parent: z.boolean().default(false),
      samples: runOriginFilters.samples,
      metadata: metadataFilter,
      include_metadata: z.boolean().default(false),
      include_total: z.boolean().default(false),
      sort_by: z
        .enum(["serial_number", "created_at", "last_run_at", "part_number", "last_run_procedure"])
        .default("created_at"),
      sort_order: field.sortOrder,
      ...field.paging,
    }),
    output: field.pageOf(unit),
  }),
  "units.get": defineOperation({
    method: "GET",
    path: "/v2/units/{serial_number}",
    summary: "Get a unit by its serial number, or by its id.",
    allow: orStations(READERS),
    input: bySerial,
    output: unit.extend({ created_during: runOfUnit.nullable(), attachments: z.array(attachmentOutput) }),
  }),
  "units.get_tree": defineOperation({
    method: "GET",
    path: "/v2/units/{serial_number}/tree",
    summary: "Get everything that a unit is in, has been in, and holds.",
    allow: READERS,
    input: bySerial,
    output: z.object({
      ancestors: z.array(treeNode).describe("Its parent first."),
      descendants: z.array(treeNode).describe("Level by level."),
      fitted_in: z
        .array(z.object({ run_id: id, started_at: z.string(), serial_number: z.string() }))
        .describe("Every run that named it as a sub-unit, latest first, with that run's unit."),
    }),
  }),
  "units.update": defineOperation({
    method: "PATCH",
    path: "/v2/units/{serial_number}",
    summary: "Change a unit. Its runs keep the part, revision and batch that they were tested as.",
    allow: orStations(ENGINEERS),
    input: bySerial.extend({
      new_serial_number: field.number.optional(),
      part_number: knownNumber.optional(),
      revision_number: knownNumber.optional(),
      batch_number: field.batchNumber.nullish().describe("A new one is created. Null takes the unit out of its batch."),
      attachments: anyOf(id),
      sample: field.sample.nullish(),
      metadata: metadataChanges.optional(),
    }),
    output: justId,
  }),
  "units.delete": defineOperation({
    method: "DELETE",
    path: "/v2/units",
    summary: "Delete units and their runs for good. Their sub-units stay.",
    allow: ADMINS,
    input: z.object({ serial_numbers: z.array(knownNumber).min(1).max(LIMITS.filterValues) }),
    output: field.deletedIds,
  }),
  "units.add_child": defineOperation({
    method: "PUT",
    path: "/v2/units/{serial_number}/children",
    summary: "Put a sub-unit in a unit, taking it out of any other. The answer has the sub-unit's id.",
    allow: orStations(ENGINEERS),
    input: bySerial.extend({ child_serial_number: knownNumber }),
    output: justId,
  }),
  "units.remove_child": defineOperation({
    method: "DELETE",
    path: "/v2/units/{serial_number}/children",
    summary: "Take a sub-unit out of a unit. The answer has the sub-unit's id.",
    allow: orStations(ENGINEERS),
    input: bySerial.extend({ child_serial_number: knownNumber }),
    output: justId,
  }),
  "units.create_attachment": defineOperation({
    method: "POST",
    path: "/v2/units/{serial_number}/attachments",
    summary: "Start an upload that belongs to a unit.",
    allow: orStations(ENGINEERS),
    input: bySerial.extend(newAttachment),
    output: uploadTarget,
  }),
  "units.delete_attachment": defineOperation({
    method: "DELETE",
    path: "/v2/units/{serial_number}/attachments",
    summary: "Delete attachments of a unit.",
    allow: orStations(ENGINEERS),
    input: bySerial.extend({ ids: z.array(id).min(1).max(LIMITS.filterValues) }),
    output: z.object({ ids: z.array(id) }),
  }),
};
