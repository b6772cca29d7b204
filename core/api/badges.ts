import { z } from "zod";
import * as field from "./fields.ts";
import { id, justId } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { ENGINEERS } from "./rules.ts";

export const MOST_BADGES = 5000;

const kind = z.enum(["badge", "pin"]);

export const badgeOperations = {
  "badges.create": defineOperation({
    method: "POST",
    path: "/v2/badges",
    summary: "Give an operator a badge or a PIN that signs them in at every station.",
    allow: ENGINEERS,
    input: z.object({
      name: field.text(100),
      kind,
      code: field.text(200).min(4).describe("What the badge reader types, or 4 to 12 digits. Only a digest is stored."),
      email: field.text(320).nullish().describe("A member's, to tie the operator's runs to that account."),
    }),
    output: justId,
  }),
  "badges.list": defineOperation({
    method: "GET",
    path: "/v2/badges",
    summary: "List badges and PINs by name, without their codes.",
    allow: ENGINEERS,
    input: z.object(field.paging),
    output: field.pageOf(
      z.object({ id, name: z.string(), kind, email: z.string().nullable(), created_at: z.string() }),
    ),
  }),
  "badges.delete": defineOperation({
    method: "DELETE",
    path: "/v2/badges/{id}",
    summary: "Withdraw a badge or a PIN. A station that is offline learns of it when it returns.",
    allow: ENGINEERS,
    input: justId,
    output: justId,
  }),
};
