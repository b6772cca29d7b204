import path from "node:path";
import type { z } from "zod";
import { messageOf } from "../../../core/errors/error.ts";
import type { serialConfig } from "../../../core/format/schema/driver-schema.ts";
import type { Codec } from "../../codec/codec.ts";
import { misuse } from "../device-error.ts";
import { cobsFraming } from "../framing/cobs.ts";
import { type FrameDecoder, FrameFault, type Framing } from "../framing/framing.ts";
import { lengthFraming } from "../framing/length.ts";
import { lineFraming } from "../framing/line.ts";
import { slipFraming } from "../framing/slip.ts";

export type SerialSettings = z.output<typeof serialConfig>;

/** How messages become bytes on the wire, and back. */
export interface MessageFormat {
  encode(message: unknown): Buffer;
  decoder(): FrameDecoder<unknown>;
}

type MessageCodec = Pick<Codec<unknown>, "encodeJson" | "parse" | "decoder">;

export interface Codecs {
  send: MessageCodec;
  receive: MessageCodec;
}

const UNFRAMED: Framing = { encode: (bytes) => Buffer.from(bytes), decoder: () => (chunk) => [Buffer.from(chunk)] };

function framingOf(kind: NonNullable<SerialSettings["framing"]>, settings: SerialSettings): Framing {
  const { max_length: maxLength, length_bytes: bytes, length_endian: endian, length_adjust: adjust } = settings;
  switch (kind) {
    case "line":
      return lineFraming({
        maxLength,
        terminator: settings.read_terminator,
        writeTerminator: settings.write_terminator,
      });
    case "slip":
      return slipFraming({ maxLength, strict: settings.strict });
    case "cobs":
      return cobsFraming({ maxLength });
    case "length":
      return lengthFraming({ maxLength, bytes, endian, adjust });
    case "none":
      return UNFRAMED;
  }
}

export function bytesOf(message: unknown, encoding: SerialSettings["encoding"]): Buffer {
  if (message instanceof Uint8Array) return Buffer.from(message);
  if (typeof message !== "string") {
    throw misuse("A message must be text or bytes.", 'To send objects, name a ProtoDef file as "protocol".');
  }
  const bytes = Buffer.from(message, encoding);
  if (bytes.toString(encoding) !== message) throw misuse(`The message has a character that ${encoding} cannot hold.`);
  return bytes;
}

function framed(
  framing: Framing,
  write: (message: unknown) => Buffer,
  read: (payload: Buffer) => unknown,
): MessageFormat {
  const readOrFault = (frame: Buffer | FrameFault): unknown => {
    try {
      return frame instanceof FrameFault ? frame : read(frame);
    } catch (error) {
      return new FrameFault(messageOf(error));
    }
  };
  return {
    encode: (message) => framing.encode(write(message)),
    decoder() {
      const decode = framing.decoder();
      return (chunk) => decode(chunk).map(readOrFault);
    },
  };
}

/** Messages that say their own length. After bad bytes it hunts for the next message, and reports one fault. */
function selfFramed(codec: MessageCodec): FrameDecoder<unknown> {
  const decoder = codec.decoder();
  let hunting = false;
  return (chunk) => {
    const messages: unknown[] = [];
    decoder.push(chunk);
    for (;;) {
      try {
        const message = decoder.next();
        if (!message) return messages;
        messages.push(message.value);
        hunting = false;
      } catch (error) {
        if (!hunting) messages.push(new FrameFault(messageOf(error)));
        hunting = true;
        decoder.skip(1);
      }
    }
  };
}

export function messageFormat(settings: SerialSettings, codecs: Codecs | undefined): MessageFormat {
  const { framing = codecs ? "none" : "line", encoding } = settings;
  if (!codecs) {
    const read = (payload: Buffer) => (framing === "line" ? payload.toString(encoding) : payload);
    return framed(framingOf(framing, settings), (message) => bytesOf(message, encoding), read);
  }
  const encode = (message: unknown) => codecs.send.encodeJson(message);
  if (framing === "none") return { encode, decoder: () => selfFramed(codecs.receive) };
  return framed(framingOf(framing, settings), encode, (payload) => codecs.receive.parse(payload));
}

export async function loadCodecs(settings: SerialSettings, folder = "."): Promise<Codecs | undefined> {
  const { protocol, type, send_type = type, receive_type = type, variables, max_length } = settings;
  if (protocol === undefined) {
    if (send_type ?? receive_type) throw misuse('The config names a type, but no "protocol" file.');
    return undefined;
  }
  const { loadCodec } = await import("../../codec/protodef/protocol-file.ts");
  const load = (name = "packet") =>
    loadCodec(path.resolve(folder, protocol), name, { variables, limits: { maxBytes: max_length } });
  return { send: await load(send_type ?? receive_type), receive: await load(receive_type ?? send_type) };
}
