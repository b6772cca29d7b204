/** Two queries that every IEEE 488.2 instrument has, and whose answers cannot be taken for each other. */
const MARKERS = { "*IDN?": /^[^,]*[a-z][^,]*,/i, "*OPC?": /^\s*\+?1\s*$/ };

export type Marker = keyof typeof MARKERS;

export function answers(marker: Marker, text: string): boolean {
  return MARKERS[marker].test(text);
}

/**
 * The queries that may still be answered, oldest first. An instrument answers in order but may skip any query, so a
 * reply settles the oldest query that could have caused it, and all before that. With none left, the line is in step.
 */
export class OwedReplies {
  #owed: (Marker | "any")[] = [];

  get isEmpty(): boolean {
    return this.#owed.length === 0;
  }

  /** It counts twice until `clear`, so that if it fails, a stray line cannot pass for its answer and settle all. */
  addQuery(): void {
    this.#owed.push("any", "*OPC?");
  }

  addMarker(marker: Marker): void {
    this.#owed.push(marker);
  }

  settle(reply: string): void {
    const cause = this.#owed.findIndex((query) => query === "any" || answers(query, reply));
    this.#owed.splice(0, cause + 1);
  }

  clear(): void {
    this.#owed = [];
  }

  /** The marker whose answer will settle the most. */
  nextMarker(): Marker {
    const oldest = this.#owed.find((query) => query !== "any");
    return oldest === "*IDN?" ? "*OPC?" : "*IDN?";
  }
}
