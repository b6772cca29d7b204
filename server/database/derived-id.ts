import { sha256Hex } from "../../procedure/sha256.ts";

/** A UUID that is always the same for the same parts, so that doing a thing twice makes one row. */
export function derivedId(...parts: string[]): string {
  const hex = sha256Hex(JSON.stringify(parts));
  return `${hex.slice(0, 8)}-${hex.slice(8, 12)}-8${hex.slice(13, 16)}-8${hex.slice(17, 20)}-${hex.slice(20, 32)}`;
}
