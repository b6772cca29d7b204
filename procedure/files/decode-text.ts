/** The one place where the bytes of a user's file become text. */
import { isUtf8 } from "node:buffer";
import { type ErrorFields, JiglineError } from "../../core/errors/error.ts";

export interface DecodeOptions {
  /** The file's name in messages. */
  name: string;
  /** For a file that is not Unicode, such as `windows-1250` or `shift_jis`. */
  encoding?: string;
  /** How this kind of file is told its encoding, as the end of a sentence. */
  howToDeclare?: string;
}

export interface DecodedText {
  /** With no byte-order mark, and with `\n` for every line end. */
  text: string;
  /** Says which code page was assumed. */
  warning?: ErrorFields;
}

const BYTE_ORDER_MARKS = { "utf-32le": "fffe0000", "utf-32be": "0000feff", "utf-16le": "fffe", "utf-16be": "feff" };
const DECLARED = /^#.*coding[:=]\s*([\w-]+)/m;

/** What Western European text in Windows-1252 holds. Other code pages, read as that one, soon give something else. */
const UNLIKE_WESTERN = /[^\0-\x7f\xa0°±µ²§×€–’“”äöüÄÖÜßáàâãçéèêíîóôõúñÉ]|[^\0-\x7f]{3}/;

function unicodeForm(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  const marked = Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => start.startsWith(mark));
  if (marked) return marked[0];
  // Without a mark, UTF-16 shows by the zero byte on one side of each ASCII character.
  const head = bytes.subarray(0, 512);
  const zerosAt = (side: number) => head.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) > head.length / 8 && Math.min(even, odd) < head.length / 16)
    return odd > even ? "utf-16le" : "utf-16be";
  return undefined;
}

async function decodeAs(bytes: Buffer, encoding: string, name: string): Promise<string> {
  const { default: iconv } = await import("iconv-lite");
  const text = iconv.encodingExists(encoding) ? iconv.decode(bytes, encoding) : undefined;
  if (text !== undefined && !text.includes("\uFFFD")) return text;
  const message = text === undefined ? `"${encoding}" is not a known encoding.` : `${name} is not valid ${encoding}.`;
  throw new JiglineError("invalid_file", message, { position: { file: name }, suggestion: "Save the file as UTF-8." });
}

async function guessCodePage(bytes: Buffer, { name, howToDeclare }: DecodeOptions): Promise<DecodedText> {
  const { default: iconv } = await import("iconv-lite");
  const text = iconv.decode(bytes, "windows-1252");
  const odd = text.search(UNLIKE_WESTERN);
  const before = text.slice(0, odd === -1 ? text.search(/[^\0-\x7f]/) : odd).split(/\r\n?|\n/);
  const position = { file: name, line: before.length, column: (before.at(-1)?.length ?? 0) + 1 };
  const suggestion = `Save it as UTF-8${howToDeclare ? `, or ${howToDeclare}` : ""}.`;
  if (odd !== -1) {
    throw new JiglineError("ambiguous_file", "The file is not UTF-8, and its encoding cannot be told from its bytes.", {
      position,
      suggestion,
    });
  }
  const message = "The file is not UTF-8. It was read as Windows-1252 (Western European).";
  return { text, warning: { code: "likely_mistake", message, position, suggestion } };
}

async function decode(bytes: Buffer, options: DecodeOptions): Promise<DecodedText> {
  const form = unicodeForm(bytes);
  if (form) return { text: await decodeAs(bytes, form, options.name) };
  if (bytes.includes(0)) {
    const suggestion = "If it is a spreadsheet, save it as CSV.";
    throw new JiglineError("invalid_file", `${options.name} is not a text file.`, {
      position: { file: options.name },
      suggestion,
    });
  }
  // Text in a code page is almost never valid UTF-8, so a file that was saved anew is read rightly under an old setting.
  if (isUtf8(bytes)) return { text: bytes.toString("utf8") };
  const declared = options.encoding ?? DECLARED.exec(bytes.toString("latin1", 0, 200))?.[1];
  return declared ? { text: await decodeAs(bytes, declared, options.name) } : guessCodePage(bytes, options);
}

export async function decodeText(bytes: Uint8Array, options: DecodeOptions): Promise<DecodedText> {
  const { text, warning } = await decode(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), options);
  const DOS_END_OF_FILE = "\x1a";
  const content = text.endsWith(DOS_END_OF_FILE) ? text.slice(0, -1) : text;
  return { text: content.replace(/^\uFEFF+/, "").replace(/\r+\n|\r/g, "\n"), warning };
}
