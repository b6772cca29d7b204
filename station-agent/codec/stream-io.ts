import { once } from "node:events";
import type { Readable, Writable } from "node:stream";
import { JiglineError } from "../../core/errors/error.ts";
import { CodecError } from "./wire/codec-error.ts";
import { Fault } from "./wire/fault.ts";
import type { StreamDecoder } from "./wire/stream-decoder.ts";

/** Resolves once the stream has taken the bytes. */
export function writeBytes(stream: Writable, bytes: Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => stream.write(bytes, (error) => (error ? reject(error) : resolve())));
}

/** Reads one message. Whatever else was read goes back into the stream, also when this fails or is cancelled. */
export async function readOne<Value>(stream: Readable, decoder: StreamDecoder<Value>, signal?: AbortSignal) {
  try {
    for (;;) {
      if (signal?.aborted) throw new JiglineError("cancelled", "Reading a message was cancelled.");
      const chunk: Buffer | null = stream.read();
      if (chunk === null) {
        await moreInput(stream, decoder, signal);
        continue;
      }
      decoder.push(chunk);
      const message = decoder.next();
      if (message) return message.value;
    }
  } finally {
    if (decoder.pending.length > 0 && stream.readable) stream.unshift(decoder.pending);
  }
}

async function moreInput(stream: Readable, decoder: StreamDecoder<unknown>, signal?: AbortSignal): Promise<void> {
  if (stream.errored) throw stream.errored;
  if (!stream.readable) {
    decoder.finish();
    throw new CodecError(new Fault("incomplete_bytes", "the stream has ended"), { offset: 0, length: 0 });
  }
  const waiting = new AbortController();
  const stop = (): void => waiting.abort();
  signal?.addEventListener("abort", stop);
  try {
    await Promise.race(["readable", "end", "close"].map((event) => once(stream, event, { signal: waiting.signal })));
  } catch (error) {
    if (!signal?.aborted) throw error;
  } finally {
    signal?.removeEventListener("abort", stop);
    stop();
  }
}
