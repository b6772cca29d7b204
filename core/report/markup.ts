/** HTML and XML from templates in which a user's text stays text. */

export class Markup {
  constructor(readonly text: string) {}
}

export type Part = Markup | string | number | false | null | undefined | readonly Part[];

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };
/** XML cannot hold these even as references: most control characters, and halves of a surrogate pair. */
const UNWRITABLE = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
/** A terminal's colour codes, as flashing tools print into a log. */
const COLOUR_CODE = /\p{Cc}(?<!\s)\[[\d;]*m/gu;

function textOf(part: Part): string {
  if (part instanceof Markup) return part.text;
  if (part === false || part === null || part === undefined) return "";
  if (typeof part === "object") return part.map(textOf).join("");
  return String(part)
    .replace(COLOUR_CODE, "")
    .replace(UNWRITABLE, "\uFFFD")
    .replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);
}

/** Escapes each part that is not itself `Markup`. False, null and undefined leave nothing, and a list is joined. */
export function markup(template: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(template.map((literal, index) => literal + textOf(parts[index])).join(""));
}
