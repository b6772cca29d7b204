import type { CodeList } from "./code-list.ts";

export const DATA_CODES = {
  address_not_allowed: { status: 400, meaning: "A webhook's address is private, and is not on the allow list." },
  invalid_backup: { status: 400, meaning: "A file is not a backup, or is damaged or cut short." },
  database_not_empty: { status: 409, meaning: "A backup is restored only into a database that holds nothing." },
  importer_unsupported: { status: 400, meaning: "A file is in a format for which Jigline has no importer." },
} as const satisfies CodeList;
