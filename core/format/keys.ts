const ACCENTS = { a: "àáâãäåæ", e: "èéêë", i: "ìíîï", o: "òóôõöœ", u: "ùúûü", y: "ýÿ", n: "ñ", c: "ç" };
const PLAIN_LETTERS = new Map(
  Object.entries(ACCENTS).flatMap(([letter, accented]) => [...accented].map((one) => [one, letter] as const)),
);

/** The words of a name as part of a key: `3.3 V rail` gives `33_v_rail`. */
export function keyWords(name: string): string {
  return name
    .normalize("NFC")
    .toLowerCase()
    .replace(/[\s-]/g, "_")
    .replace(/[^a-z0-9_]/g, (other) => PLAIN_LETTERS.get(other) ?? "")
    .replace(/_+/g, "_")
    .replace(/^_|_$/g, "");
}

/** `Output Voltage` gives `output_voltage`, and `3.3 V rail` gives `_33_v_rail`. It may come out empty. */
export function keyFromName(name: string): string {
  return keyWords(name).replace(/^\d/, "_$&");
}

export function titleFromKey(key: string): string {
  const words = key.split("_").filter(Boolean);
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join(" ");
}

/** Hands out keys, with `_2`, `_3` and so on after one that is taken. */
export class UniqueKeys {
  private readonly taken: Set<string>;
  private readonly lastNumber = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  take(wanted: string): string {
    let key = wanted;
    let number = this.lastNumber.get(wanted) ?? 1;
    while (this.taken.has(key)) key = `${wanted}_${++number}`;
    this.lastNumber.set(wanted, number);
    this.taken.add(key);
    return key;
  }
}
