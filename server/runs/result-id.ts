// Phases, measurements and logs have no id column, which would be a quarter of a row and another index.
// Their UUID spells out their key.

const KINDS = { phase: "0001", measurement: "0002", log: "0003" } as const;
type Kind = keyof typeof KINDS;

export interface ResultKey {
  run_seq: number;
  position: number;
}

export function resultId(kind: Kind, { run_seq, position }: ResultKey): string {
  return `${run_seq.toString(16).padStart(8, "0")}-${KINDS[kind]}-8000-8000-${position.toString(16).padStart(12, "0")}`;
}

/** An id that is not of this kind gives a key that no row has. */
export function resultKey(kind: Kind, id: string): ResultKey {
  const match = new RegExp(`^([0-7].{7})-${KINDS[kind]}-8000-8000-0000([0-7].{7})$`).exec(id);
  if (!match) return { run_seq: -1, position: -1 };
  return { run_seq: Number.parseInt(match[1] as string, 16), position: Number.parseInt(match[2] as string, 16) };
}
