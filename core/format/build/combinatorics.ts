/** In the order of Python's itertools. They are lazy, so that a caller can stop at its limit. */

export function* product<T>(lists: T[][], chosen: T[] = []): Generator<T[]> {
  const next = lists[chosen.length];
  if (!next) yield chosen;
  else if (lists.every((list) => list.length > 0)) for (const item of next) yield* product(lists, [...chosen, item]);
}

export function* permutations<T>(items: T[], size: number): Generator<T[]> {
  if (size === 0) yield [];
  if (size === 0 || size > items.length) return;
  for (const [index, item] of items.entries()) {
    for (const rest of permutations(size > 1 ? items.toSpliced(index, 1) : [], size - 1)) yield [item, ...rest];
  }
}

export function* combinations<T>(items: T[], size: number, withReplacement: boolean, from = 0): Generator<T[]> {
  if (size === 0) return yield [];
  const last = withReplacement ? items.length - 1 : items.length - size;
  for (let index = from; index <= last; index++) {
    const rests = combinations(items, size - 1, withReplacement, withReplacement ? index : index + 1);
    for (const rest of rests) yield [items[index] as T, ...rest];
  }
}
