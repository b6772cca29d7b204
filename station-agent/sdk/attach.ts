import fs from "node:fs";
import path from "node:path";
import type { EngineLink } from "./engine-link.ts";

const LARGEST_MB = 100;

/** The type is guessed from the name unless it is given. */
export interface Attach {
  /** The file is read at once, so it may be deleted afterwards. The name defaults to the file's. */
  file(file: string, name?: string, mimetype?: string): void;
  data(data: Uint8Array | ArrayBuffer | string, name: string, mimetype?: string): void;
  /** For something too large to keep with the run. */
  link(url: string, name?: string): void;
}

export function createAttach(link: EngineLink): Attach {
  const data: Attach["data"] = (content, name, mimetype = "") => {
    if (typeof name !== "string" || name === "")
      throw new TypeError("An attachment needs a name: attach.data(bytes, name).");
    const bytes = bytesOf(content);
    checkSize(name, bytes.length);
    link.report({ type: "attachment", name, mimetype, data: bytes });
  };
  return {
    data,
    file(file, name = path.basename(file), mimetype = "") {
      checkSize(name, fs.statSync(file).size);
      data(fs.readFileSync(file), name, mimetype);
    },
    link(url, name = url) {
      if (!URL.canParse(url))
        throw new TypeError(`"${url}" is not a whole URL, such as https://example.com/trace.bin.`);
      link.report({ type: "link", name: String(name), url: String(url) });
    },
  };
}

function bytesOf(content: unknown): Uint8Array {
  if (typeof content === "string") return Buffer.from(content);
  if (ArrayBuffer.isView(content)) return new Uint8Array(content.buffer, content.byteOffset, content.byteLength);
  if (content instanceof ArrayBuffer) return new Uint8Array(content);
  throw new TypeError("attach.data() takes bytes or text.");
}

function checkSize(name: string, bytes: number): void {
  if (bytes <= LARGEST_MB * 2 ** 20) return;
  throw new RangeError(
    `The attachment ${name} is larger than ${LARGEST_MB} MB. Store it elsewhere and use attach.link().`,
  );
}
