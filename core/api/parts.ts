import { z } from "zod";
import * as field from "./fields.ts";
import { id, justId, knownNumber } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ADMINS, ENGINEERS, orStations, READERS } from "./rules.ts";

const partName = field.text(255);
const byNumber = z.object({ number: knownNumber });
const byRevision = z.object({ part_number: knownNumber, revision_number: knownNumber });

const part = field.numbered.extend({
  name: z.string(),
  revisions: z.array(field.numbered.extend({ created_at: z.string(), unit_count: z.int() })),
  ...field.creation,
});

export const partOperations = {
  "parts.create": defineOperation({
    method: "POST",
    path: "/v2/parts",
    summary: "Create a part with its first revision, which is A unless named.",
    allow: orStations(ENGINEERS),
    input: z.object({ number: field.number, name: partName.optional(), revision_number: field.number.optional() }),
    output: justId,
  }),
  "parts.list": defineOperation({
    method: "GET",
    path: "/v2/parts",
    summary: "List parts.",
    allow: orStations(READERS),
    input: z.object({
      search_query: field.searchQuery,
      procedure_ids: field.anyOf(id),
      sort_by: z.enum(["name", "number", "created_at"]).default("created_at"),
      sort_order: field.sortOrder,
      ...field.paging,
    }),
    output: field.pageOf(part),
  }),
  "parts.get": defineOperation({
    method: "GET",
    path: "/v2/parts/{number}",
    summary: "Get a part.",
    allow: orStations(READERS),
    input: byNumber,
    output: part,
  }),
  "parts.update": defineOperation({
    method: "PATCH",
    path: "/v2/parts/{number}",
    summary: "Change a part's number or name.",
    allow: ENGINEERS,
    input: byNumber.extend({ new_number: field.number.optional(), name: partName.optional() }),
    output: field.numbered.extend({ name: z.string(), updated_at: z.string() }),
  }),
  "parts.delete": defineOperation({
    method: "DELETE",
    path: "/v2/parts/{number}",
    summary: "Delete a part, with its revisions, units and runs, for good.",
    allow: ADMINS,
    input: byNumber,
    output: z.object({ id, deletedRevisionIds: z.array(id) }),
  }),
  "revisions.create": defineOperation({
    method: "POST",
    path: "/v2/parts/{part_number}/revisions",
    summary: "Add a revision to a part.",
    allow: orStations(ENGINEERS),
    input: z.object({ part_number: knownNumber, number: field.number }),
    output: justId,
  }),
  "revisions.get": defineOperation({
    method: "GET",
    path: "/v2/parts/{part_number}/revisions/{revision_number}",
    summary: "Get a revision with its newest 1,000 units. The unit list pages through them all.",
    allow: orStations(READERS),
    input: byRevision,
    output: field.numbered.extend({
      part: field.numbered.extend({ name: z.string() }),
      image_url: z.string().nullable(),
      unit_count: z.int(),
      units: z.array(z.object({ id, serial_number: z.string() })),
      ...field.creation,
    }),
  }),
  "revisions.update": defineOperation({
    method: "PATCH",
    path: "/v2/parts/{part_number}/revisions/{revision_number}",
    summary: "Change a revision's number or picture.",
    allow: ENGINEERS,
    input: byRevision.extend({
      number: field.number.optional(),
      image_id: z
        .union([id, z.literal("")])
        .optional()
        .describe("An upload's id. Empty text removes the picture."),
    }),
    output: justId,
  }),
  "revisions.delete": defineOperation({
    method: "DELETE",
    path: "/v2/parts/{part_number}/revisions/{revision_number}",
    summary: "Delete a revision, with its units and runs, for good. A part goes with its last revision.",
    allow: ADMINS,
    input: byRevision,
    output: justId,
  }),
};
