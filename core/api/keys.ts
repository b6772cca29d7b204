import { z } from "zod";
import * as field from "./fields.ts";
import { id, justId } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { READERS } from "./rules.ts";

export const keyOperations = {
  "keys.create": defineOperation({
    method: "POST",
    path: "/v2/keys",
    summary: "Make an API key that acts as you, with your role.",
    allow: READERS,
    input: z.object({ name: field.text(100), expires_at: field.timestamp.nullish() }),
    output: z.object({ id, key: z.string().describe("It is not shown again.") }),
  }),
  "keys.list": defineOperation({
    method: "GET",
    path: "/v2/keys",
    summary: "List your keys. An admin sees those of every person and station.",
    allow: READERS,
    input: z.object({ station_id: id.optional(), ...field.paging }),
    output: field.pageOf(
      field.named.extend({
        hint: z.string().describe("The key's last characters."),
        user: field.person.nullable(),
        station: field.named.nullable(),
        created_at: z.string(),
        expires_at: z.string().nullable(),
        revoked_at: z.string().nullable(),
        last_used_at: z.string().nullable(),
      }),
    ),
  }),
  "keys.revoke": defineOperation({
    method: "DELETE",
    path: "/v2/keys/{id}",
    summary: "Revoke a key of yours and drop its sockets. An admin may revoke any key.",
    allow: READERS,
    input: justId,
    output: justId,
  }),
};
