/** Where to go after signing in. Anyone can write the link, so only a path on this server is followed. */
export function returnPath(next: unknown): string {
  // Browsers read a backslash as a slash and drop control characters, either of which could make `//host`.
  const local = typeof next === "string" && /^\/(?!\/)[^\\\p{Cc}]*$/u.test(next);
  return local && !new URL(next, "http://localhost").pathname.startsWith("//") ? next : "/";
}
