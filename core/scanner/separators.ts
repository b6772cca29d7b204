/** Group separator: ends a field of a GS1 or ISO 15434 label. */
export const GS = "\x1d";
/** Record separator: ends the header and each record of an ISO 15434 label. */
export const RS = "\x1e";
/** End of transmission: ends an ISO 15434 label. */
export const EOT = "\x04";

const SPELLED: [RegExp, string][] = [
  [/<GS>|\{GS\}|\[GS\]|\u241d/g, GS],
  [/<RS>|\{RS\}|\[RS\]|\u241e/g, RS],
  [/<EOT>|\{EOT\}|\[EOT\]|\u2404/g, EOT],
];

/** Scanners that cannot type a control character can be set to spell it, as `<GS>`. */
export function restoreSeparators(text: string): string {
  return SPELLED.reduce((restored, [spelling, character]) => restored.replace(spelling, character), text);
}

export function isControlCharacter(character: string): boolean {
  return character.length === 1 && character < " ";
}

const NAMES: Record<string, string> = { [GS]: "GS", [RS]: "RS", [EOT]: "EOT", "\n": "LF", "\r": "CR", "\t": "TAB" };

/** For showing a person what was read: `10A<GS>21B`. */
export function spellControlCharacters(text: string): string {
  const spell = (character: string): string => `<${NAMES[character] ?? character.charCodeAt(0)}>`;
  return [...text].map((character) => (isControlCharacter(character) ? spell(character) : character)).join("");
}

export function withoutControlCharacters(text: string): string {
  return [...text].filter((character) => !isControlCharacter(character)).join("");
}
