import fc from "fast-check";

const ODD_TEXTS = [
  "",
  " ",
  "\0",
  "\ud800",
  "__proto__",
  "constructor",
  "../..",
  "{row.x}",
  "{{x}}",
  "x".repeat(70_000),
];
const ODD_NUMBERS = [0, -1, 0.5, 2 ** 31, 2 ** 53, 1e308, -1e308, 5e-324];
const ODD_TIMES = ["0000-01-01T00:00:00.000Z", "9999-12-31T23:59:59.999Z", "2026-02-30T25:61:00Z"];
const NESTED = JSON.parse(`${"[".repeat(500)}${"]".repeat(500)}`);
const ODD_SHAPES = [null, true, [], {}, [null], [[]], JSON.parse('{"__proto__": {"a": 1}}'), { toString: 1 }, NESTED];

const editOf = fc.record({
  kind: fc.constantFrom("replace", "replace", "replace", "delete", "rename", "wrap", "repeat"),
  at: fc.noBias(fc.nat()),
  odd: fc.oneof(fc.constantFrom<unknown>(...ODD_TEXTS, ...ODD_NUMBERS, ...ODD_TIMES, ...ODD_SHAPES), fc.jsonValue()),
});

type Edit = typeof editOf extends fc.Arbitrary<infer Value> ? Value : never;
type Holder = Record<string, unknown>;

function placesIn(holder: unknown, depth = 0): [Holder, string][] {
  if (typeof holder !== "object" || holder === null || depth > 20) return [];
  return Object.entries(holder).flatMap(([key, value]) => [[holder, key], ...placesIn(value, depth + 1)]) as [
    Holder,
    string,
  ][];
}

function put(holder: Holder, key: string, value: unknown): void {
  Object.defineProperty(holder, key, { value, enumerable: true, writable: true, configurable: true });
}

function apply(root: Holder, { kind, at, odd }: Edit): void {
  const places = placesIn(root);
  const [holder, key] = places[at % places.length] ?? [root, "value"];
  const old = holder[key];
  if (kind === "replace") put(holder, key, JSON.parse(JSON.stringify(odd)));
  else if (kind === "wrap") put(holder, key, [old]);
  else if (Array.isArray(holder)) holder.splice(Number(key), 1, ...(kind === "repeat" ? [old, old] : []));
  else if (kind !== "repeat") delete holder[key];
  if (kind === "rename" && !Array.isArray(holder) && typeof odd === "string") put(holder, odd, old);
}

/** One of the samples with a few of its parts made odd. It is still JSON, so it gets past the syntax. */
export function damagedValue(samples: readonly unknown[]): fc.Arbitrary<unknown> {
  const texts = samples.map((value) => JSON.stringify({ value }));
  return fc.tuple(fc.constantFrom(...texts), fc.array(editOf, { maxLength: 3 })).map(([text, edits]) => {
    const root: Holder = JSON.parse(text);
    for (const edit of edits) apply(root, edit);
    return root.value ?? null;
  });
}

export function damagedJson(samples: readonly unknown[]): fc.Arbitrary<Buffer> {
  return damagedValue(samples).map((value) => Buffer.from(JSON.stringify(value)));
}
