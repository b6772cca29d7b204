import { keyFromName } from "../keys.ts";
import { type LocalText, localize } from "../local-text.ts";
import type { Path, Problems } from "../problems.ts";
import type { Named } from "../procedure.ts";

export function buildNamed(
  { name, description }: { name?: LocalText; description?: LocalText },
  path: Path,
  problems: Problems,
): Named {
  if (name === undefined && !problems.wasDropped([...path, "name"])) {
    problems.error([...path, "name"], '"name" is missing.', { suggestion: 'Add "name".' });
  }
  const named = { name: localize(name) ?? "", description: localize(description) };
  const isTranslated = typeof name === "object" || typeof description === "object";
  return isTranslated ? { ...named, translations: { name, description } } : named;
}

/** The keys of one list, in which each must be its own. */
export class KeyList {
  private readonly seen = new Set<string>();

  constructor(
    private readonly what: string,
    private readonly problems: Problems,
  ) {}

  /** The written key, or the one made from `name`, which stands under `nameKey` in the map at `path`. */
  add(written: string | undefined, name: string, path: Path, nameKey = "name"): string {
    const key = written ?? keyFromName(name);
    const where = [...path, written ? "key" : nameKey];
    if (this.problems.wasDropped([...path, "key"])) return key;
    if (!key) {
      this.problems.error(where, `No key can be made for this ${this.what} from "${name}".`, {
        suggestion: 'Add a "key" of letters, digits and _.',
      });
    } else if (this.seen.has(key)) {
      this.problems.error(where, `Another ${this.what} here has the key "${key}".`, {
        suggestion: 'Give this one its own "key".',
      });
    }
    this.seen.add(key);
    return key;
  }
}
