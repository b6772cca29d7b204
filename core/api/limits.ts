const MIB = 1024 * 1024;

/** Beyond these a request is refused whole. Nothing is cut short. */
export const LIMITS = {
  bodyBytes: MIB,
  runBytes: 128 * MIB,
  uploadBytes: 1024 * MIB,
  /** Of a file to import, and of what a workbook unpacks to. */
  importBytes: 128 * MIB,
  jsonDepth: 128,
  pageSize: 1000,
  filterValues: 1000,
  metadataKeys: 50,
  /** Each key or signed-in person has its own allowance, on each server. */
  requestsPerMinute: 120_000,
  /** For each address. Signed attachment links are not counted. */
  anonymousRequestsPerMinute: 6000,
} as const;
