/** `system` trusts the characters that the computer makes of the keys. The rest name the scanner's own layout. */
export const SCANNER_LAYOUTS = ["system", "us", "uk", "de", "fr"] as const;
export type ScannerLayout = (typeof SCANNER_LAYOUTS)[number];

/** The parts of a browser's KeyboardEvent that matter to a scan. */
export interface Keystroke {
  key: string;
  /** The physical key, which no layout changes. */
  code: string;
  shiftKey: boolean;
  ctrlKey: boolean;
  altKey: boolean;
  altGraph: boolean;
  /** Milliseconds, on any steady clock. */
  at: number;
}

const named = (prefix: string, names: string): string[] => [...names].map((name) => prefix + name);

/** The keys that type characters, row by row. */
const CODES = [
  ...["Backquote", ...named("Digit", "1234567890"), "Minus", "Equal"],
  ...[...named("Key", "QWERTYUIOP"), "BracketLeft", "BracketRight"],
  ...[...named("Key", "ASDFGHJKL"), "Semicolon", "Quote", "Backslash"],
  ...["IntlBackslash", ...named("Key", "ZXCVBNM"), "Comma", "Period", "Slash"],
];

interface Layout {
  /** One character for each of CODES. */
  plain: string;
  shifted: string;
  altGraph?: Record<string, string>;
}

const LAYOUTS: Record<Exclude<ScannerLayout, "system">, Layout> = {
  us: {
    plain: "`1234567890-=qwertyuiop[]asdfghjkl;'\\\\zxcvbnm,./",
    shifted: '~!@#$%^&*()_+QWERTYUIOP{}ASDFGHJKL:"||ZXCVBNM<>?',
  },
  uk: {
    plain: "`1234567890-=qwertyuiop[]asdfghjkl;'#\\zxcvbnm,./",
    shifted: '¬!"£$%^&*()_+QWERTYUIOP{}ASDFGHJKL:@~|ZXCVBNM<>?',
  },
  de: {
    plain: "^1234567890ß´qwertzuiopü+asdfghjklöä#<yxcvbnm,.-",
    shifted: "°!\"§$%&/()=?`QWERTZUIOPÜ*ASDFGHJKLÖÄ'>YXCVBNM;:_",
    altGraph: { KeyQ: "@", Digit7: "{", Digit8: "[", Digit9: "]", Digit0: "}", Minus: "\\", IntlBackslash: "|" },
  },
  fr: {
    plain: "²&é\"'(-è_çà)=azertyuiop^$qsdfghjklmù*<wxcvbn,;:!",
    shifted: "²1234567890°+AZERTYUIOP¨£QSDFGHJKLM%µ>WXCVBN?./§",
    altGraph: { Digit3: "#", Digit4: "{", Digit5: "[", Digit6: "|", Digit8: "\\", Digit0: "@", Minus: "]", Equal: "}" },
  },
};

/** The character that the scanner meant by a key, or undefined for a key that types none. */
export function characterOf(stroke: Keystroke, layout: ScannerLayout): string | undefined {
  // An input method for Chinese or Japanese hides the character, and only the physical key is left to go by.
  const effective = layout === "system" && stroke.key === "Process" ? "us" : layout;
  const position = CODES.indexOf(stroke.code);
  if (effective === "system" || position < 0) return [...stroke.key].length === 1 ? stroke.key : undefined;
  const { plain, shifted, altGraph } = LAYOUTS[effective];
  // Where the computer's layout has no AltGr, that key arrives as a plain Alt.
  if (stroke.altGraph || stroke.altKey) return altGraph?.[stroke.code];
  return (stroke.shiftKey ? shifted : plain)[position];
}

const CONTROL_BY_CODE: Record<string, string> = { BracketRight: "]", Digit6: "^", Backslash: "\\", Minus: "_" };

/** The control character of a Ctrl chord: Ctrl+] is ASCII 29, and Ctrl+6 or Ctrl+^ is ASCII 30. */
export function controlCharacterOf({ key, code }: Pick<Keystroke, "key" | "code">): string | undefined {
  const symbol = /^[a-z\]^\\_]$/i.test(key) ? key.toUpperCase() : (CONTROL_BY_CODE[code] ?? (key === "6" ? "^" : ""));
  return symbol ? String.fromCharCode(symbol.charCodeAt(0) - 64) : undefined;
}
