import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { isJiglineError, JiglineError } from "../../core/errors/error.ts";
import { isMap } from "../../core/format/json.ts";
import { DIGEST_HEADER, declaredDigest } from "../../procedure/content-digest.ts";
import { parseJson } from "./json.ts";

function tooLarge(maxBytes: number): JiglineError {
  const constraint = `at most ${maxBytes / 1024 / 1024} MiB`;
  return new JiglineError("too_large", `The body is too large: the limit is ${constraint}.`, { constraint });
}

function damaged(message: string): JiglineError {
  return new JiglineError("body_damaged", message, { suggestion: "Send it again." });
}

/**
 * Refuses by the declared length before reading anything, and by the count where none is declared. A body that does
 * not match its declared digest throws in place of ending.
 */
export async function* limitedBody(request: IncomingMessage, maxBytes: number): AsyncGenerator<Buffer> {
  if (Number(request.headers["content-length"]) > maxBytes) throw tooLarge(maxBytes);
  const encoding = request.headers["content-encoding"];
  if (encoding && encoding !== "identity") {
    throw new JiglineError(
      "invalid_argument",
      `Content-Encoding ${encoding} is not supported: send the body as it is.`,
    );
  }
  const digest = declaredDigest(request.headers[DIGEST_HEADER]?.toString());
  const hash = digest && createHash("sha256");
  let received = 0;
  try {
    // The socket stays open, so that a refusal can still be sent on it.
    for await (const chunk of request.iterator({ destroyOnReturn: false })) {
      received += chunk.length;
      if (received > maxBytes) throw tooLarge(maxBytes);
      hash?.update(chunk);
      yield chunk;
    }
  } catch (error) {
    throw isJiglineError(error) ? error : damaged("The body was cut off before its end.");
  }
  if (digest && !hash?.digest().equals(digest)) throw damaged("The body does not match its Content-Digest.");
}

export async function readAll(body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of body) chunks.push(chunk);
  return Buffer.concat(chunks);
}

/** Half a surrogate pair, written as if it were a character. Python does so when told to. */
const ENCODED_SURROGATE = /\xed[\xa0-\xbf][\x80-\xbf]/g;
const BYTE_ORDER_MARKS: Record<string, string> = { fffe: "utf-16le", feff: "utf-16be" };

/** Reading another encoding as UTF-8 would quietly turn µA into �A. */
function textOf(bytes: Buffer, contentType: string | null): string {
  if (isUtf8(bytes)) return bytes.toString();
  const declared = BYTE_ORDER_MARKS[bytes.toString("hex", 0, 2)] ?? contentType?.match(/charset="?([\w-]+)/i)?.[1];
  try {
    if (declared && !/^utf-?8$/i.test(declared)) return new TextDecoder(declared, { fatal: true }).decode(bytes);
    const mended = Buffer.from(bytes.toString("latin1").replace(ENCODED_SURROGATE, "\xef\xbf\xbd"), "latin1");
    return new TextDecoder("utf-8", { fatal: true }).decode(mended);
  } catch {
    throw new JiglineError("invalid_argument", `The body is not valid ${declared ?? "UTF-8"} text.`, {
      suggestion: "Send UTF-8, or name the encoding as the charset in Content-Type.",
    });
  }
}

export async function readJsonObject(
  body: AsyncIterable<Uint8Array>,
  contentType: string | null,
): Promise<Record<string, unknown>> {
  const bytes = await readAll(body);
  const value = bytes.length === 0 ? {} : parseJson(textOf(bytes, contentType));
  if (!isMap(value)) throw new JiglineError("invalid_argument", "The body must be a JSON object.");
  return value;
}
