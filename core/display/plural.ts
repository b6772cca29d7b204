/** "1 byte", "1200 bytes". `countOf` groups the digits, at the cost of loading a locale. */
export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
