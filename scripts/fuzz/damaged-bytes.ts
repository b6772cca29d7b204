import fc from "fast-check";

const COMMON_TOKENS = [
  "\0",
  "\xff\xff\xff\xff",
  "\xef\xbb\xbf",
  "\r",
  "\n",
  " ",
  "-1",
  "1e999",
  "9".repeat(30),
  '"',
  "\\",
];
const LONGEST_STRETCH = 200;

/** A place is a fraction of the length, so that it is spread evenly over a sample of any size. */
const place = fc.noBias(fc.nat(9999)).map((share) => share / 10_000);

function editsWith(tokens: readonly string[]) {
  return fc.record({
    kind: fc.constantFrom("flip", "flip", "insert", "insert", "overwrite", "delete", "repeat", "cut"),
    at: place,
    length: fc.integer({ min: 1, max: LONGEST_STRETCH }),
    token: fc.constantFrom(...tokens, ...COMMON_TOKENS),
    // The large counts find nesting that overflows the stack, and work that grows faster than the input.
    times: fc.constantFrom(1, 1, 1, 1, 1, 1, 2, 3, 100, 3000),
  });
}

type Edit = ReturnType<typeof editsWith> extends fc.Arbitrary<infer Value> ? Value : never;

function edited(bytes: Buffer, { kind, at, length, token, times }: Edit): Buffer {
  const start = Math.floor(bytes.length * at);
  const spliced = (removed: number, text: string): Buffer =>
    Buffer.concat([bytes.subarray(0, start), Buffer.from(text, "latin1"), bytes.subarray(start + removed)]);
  const edits = {
    flip: () => spliced(1, String.fromCharCode((bytes[start] ?? 0) ^ (1 << (length % 8)))),
    insert: () => spliced(0, token.repeat(times)),
    overwrite: () => spliced(token.length, token),
    delete: () => spliced(length, ""),
    repeat: () => spliced(0, bytes.toString("latin1", start, start + length).repeat(times)),
    cut: () => spliced(bytes.length, ""),
  };
  return edits[kind]();
}

/** One of the samples after a few edits. `tokens` are the format's own marks, a character a byte. */
export function damagedBytes(samples: readonly Buffer[], tokens: readonly string[] = []): fc.Arbitrary<Buffer> {
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(editsWith(tokens), { maxLength: 3 }))
    .map(([sample, edits]) => edits.reduce(edited, sample));
}

/** The bytes in pieces of the given sizes, and then the rest. */
export function inPieces(bytes: Buffer, sizes: readonly number[]): Buffer[] {
  let start = 0;
  const pieces = sizes.map((size) => {
    start += size;
    return bytes.subarray(start - size, start);
  });
  return [...pieces, bytes.subarray(start)];
}

export const pieceSizes = fc.array(fc.integer({ min: 1, max: 12 }), { maxLength: 30 });
