export interface CodeEntry {
  /** One sentence for the error reference. */
  meaning: string;
  /** The HTTP status where the error can answer a request. Default 500. */
  status?: number;
}

export type CodeList = Record<string, CodeEntry>;
