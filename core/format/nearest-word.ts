/** What people write in place of our words, where spelling alone would not lead to them. */
const USUAL_SLIPS = new Map(
  Object.entries({
    phases: "main",
    lower_limit: "min",
    upper_limit: "max",
    low: "min",
    high: "max",
    limits: "validators",
    value: "expected_value",
    regex: "matches",
    pattern: "matches",
    needs: "depends_on",
    after: "depends_on",
    retries: "retry",
    attempts: "limit",
    "=": "==",
    "===": "==",
    eq: "==",
    equals: "==",
    "<>": "!=",
    "=>": ">=",
    "≥": ">=",
    "=<": "<=",
    "≤": "<=",
  }),
);

const LONGEST_WORD = 200;

/** Insertions, deletions, changes and swaps of neighbours. */
function editDistance(from: string, to: string): number {
  let [older, previous] = [[] as number[], Array.from({ length: to.length + 1 }, (_, index) => index)];
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      const changed = (previous[j - 1] ?? 0) + (from[i - 1] === to[j - 1] ? 0 : 1);
      const isSwap = j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      const swapped = isSwap ? (older[j - 2] ?? 0) + 1 : changed;
      row.push(Math.min(changed, swapped, (previous[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1));
    }
    [older, previous] = [previous, row];
  }
  return previous[to.length] ?? 0;
}

/** The candidate that `word` is most likely a slip for, if any is close. */
export function nearestWord(word: string, candidates: Iterable<string>): string | undefined {
  const words = [...candidates];
  const written = word.slice(0, LONGEST_WORD).toLowerCase();
  const usual = USUAL_SLIPS.get(written);
  if (usual && words.includes(usual)) return usual;
  let best: string | undefined;
  let bestDistance = Math.max(1, Math.round(written.length / 3)) + 1;
  for (const candidate of words) {
    if (Math.abs(candidate.length - written.length) >= bestDistance) continue;
    const distance = editDistance(written, candidate.toLowerCase());
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  const sharesStart = (other: string) => other.length > 2 && (other.startsWith(written) || written.startsWith(other));
  return best ?? (written.length > 2 ? words.find(sharesStart) : undefined);
}

const MOST_LISTED = 30;

/** `Did you mean "x"?`, or else what there is to choose from. */
export function suggestWord(word: string, candidates: Iterable<string>): string | undefined {
  const words = [...new Set(candidates)];
  const nearest = nearestWord(word, words);
  if (nearest) return `Did you mean "${nearest}"?`;
  if (words.length === 0) return undefined;
  return `Use one of: ${words.slice(0, MOST_LISTED).join(", ")}${words.length > MOST_LISTED ? ", …" : "."}`;
}
