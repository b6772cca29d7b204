import type { CodeList } from "./code-list.ts";

export const COMMON_CODES = {
  invalid_argument: { status: 400, meaning: "A flag, field or value is missing or breaks its rule." },
  unauthenticated: { status: 401, meaning: "The caller is not signed in, or its key is unknown, expired or revoked." },
  forbidden: { status: 403, meaning: "The caller's role does not allow this." },
  not_found: { status: 404, meaning: "The thing named does not exist." },
  already_exists: { status: 409, meaning: "Something with that name or number already exists." },
  conflict: { status: 409, meaning: "The request does not fit the present state of the thing that it names." },
  too_large: { status: 413, meaning: "The input is beyond a stated limit on size, count or nesting." },
  rate_limited: { status: 429, meaning: "Too many requests came in a short time." },
  newer_format: { status: 400, meaning: "A later release wrote this data. It is left untouched: upgrade Jigline." },
  file_unreadable: { status: 400, meaning: "A file is missing or cannot be read." },
  folder_unwritable: { meaning: "A folder cannot be created or written to." },
  folder_in_use: { meaning: "Another Jigline process is using the data folder." },
  port_unavailable: { meaning: "The port is busy or may not be opened." },
  server_unreachable: { status: 502, meaning: "The Jigline server did not answer." },
  cancelled: { meaning: "The work was cancelled before it finished." },
  internal: { meaning: "A fault in Jigline itself." },
} as const satisfies CodeList;
