import type { CodeList } from "./code-list.ts";

export const SERVER_CODES = {
  database_unreachable: { status: 503, meaning: "Postgres did not answer, or refused the connection." },
  database_unusable: { meaning: "Postgres could not be started or migrated." },
  secret_key_mismatch: { meaning: "The server's secret key is not the one that the database was encrypted with." },
  not_ready: { status: 503, meaning: "The server is starting or stopping." },
  body_damaged: { status: 400, meaning: "A request's body was cut off or changed on its way. Send it again." },
  link_invalid: { status: 401, meaning: "A one-time or signed link is unknown, used up or expired." },
  part_number_missing: { status: 422, meaning: "A run of a new unit names no part, and none is found in its serial." },
} as const satisfies CodeList;
