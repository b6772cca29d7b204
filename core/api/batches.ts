import { z } from "zod";
import * as field from "./fields.ts";
import { id, justId } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ENGINEERS, orStations, READERS } from "./rules.ts";
import { numberPatterns } from "./run-filters.ts";

const byNumber = z.object({ number: field.knownNumber });
/** TofuPilot's rule. A run, which must not be lost, or a unit may name a batch with any character. */
const plainNumber = field.batchNumber.refine(
  (number) => /^[\p{L}\p{N}_.:+-]*$/u.test(number),
  "Use only letters, digits and _ . : + -",
);
const batch = field.numbered.extend({ unit_count: z.int(), ...field.creation });

export const batchOperations = {
  "batches.create": defineOperation({
    method: "POST",
    path: "/v2/batches",
    summary: "Create a batch.",
    allow: orStations(ENGINEERS),
    input: z.object({ number: plainNumber }),
    output: justId,
  }),
  "batches.list": defineOperation({
    method: "GET",
    path: "/v2/batches",
    summary: "List batches.",
    allow: orStations(READERS),
    input: z.object({
      ids: field.anyOf(id),
      numbers: numberPatterns,
      search_query: field.searchQuery,
      part_numbers: numberPatterns,
      revision_numbers: numberPatterns,
      created_after: field.timestamp.optional(),
      created_before: field.timestamp.optional(),
      sort_by: z.enum(["number", "created_at"]).default("created_at"),
      sort_order: field.sortOrder,
      ...field.paging,
    }),
    output: field.pageOf(batch),
  }),
  "batches.get": defineOperation({
    method: "GET",
    path: "/v2/batches/{number}",
    summary: "Get a batch with its newest 1,000 units. The unit list pages through them all.",
    allow: orStations(READERS),
    input: byNumber,
    output: batch.extend({
      units: z.array(z.object({ id, serial_number: z.string(), created_at: z.string(), part: field.partOfUnit })),
    }),
  }),
  "batches.update": defineOperation({
    method: "PATCH",
    path: "/v2/batches/{number}",
    summary: "Change a batch's number.",
    allow: ENGINEERS,
    input: byNumber.extend({ new_number: field.batchNumber }),
    output: justId,
  }),
  "batches.delete": defineOperation({
    method: "DELETE",
    path: "/v2/batches/{number}",
    summary: "Delete a batch. Its units and runs stay.",
    allow: ENGINEERS,
    input: byNumber,
    output: field.deletedIds,
  }),
};
