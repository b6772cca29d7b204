import { Transform, type TransformCallback } from "node:stream";
import { CodecError } from "../wire/codec-error.ts";
import { StreamDecoder } from "../wire/stream-decoder.ts";
import type { TypeDefinition } from "./definitions.ts";
import type { Packet, ProtoDef } from "./protodef.ts";

function settle(done: TransformCallback, work: () => void): void {
  try {
    work();
  } catch (error) {
    done(error as Error);
    return;
  }
  done();
}

/** Values in, bytes out. */
export class Serializer extends Transform {
  readonly proto: ProtoDef;
  readonly mainType: TypeDefinition;

  constructor(proto: ProtoDef, mainType: TypeDefinition) {
    super({ writableObjectMode: true });
    this.proto = proto;
    this.mainType = mainType;
  }

  createPacketBuffer(packet: unknown): Buffer {
    return this.proto.createPacketBuffer(this.mainType, packet);
  }

  override _transform(packet: unknown, _encoding: BufferEncoding, done: TransformCallback): void {
    settle(done, () => this.push(this.createPacketBuffer(packet)));
  }
}

/** Bytes in, in any pieces; a `Packet` out for each message. Input that ends inside a message is an error. */
export class Parser extends Transform {
  readonly proto: ProtoDef;
  readonly mainType: TypeDefinition;
  private readonly decoder: StreamDecoder<unknown>;

  constructor(proto: ProtoDef, mainType: TypeDefinition) {
    super({ readableObjectMode: true });
    this.proto = proto;
    this.mainType = mainType;
    this.decoder = new StreamDecoder(() => proto.registry.build(this.mainType), proto.limits);
  }

  parsePacketBuffer(buffer: Uint8Array): Packet {
    return this.proto.parsePacketBuffer(this.mainType, buffer);
  }

  override _transform(chunk: Buffer, _encoding: BufferEncoding, done: TransformCallback): void {
    this.decoder.push(chunk);
    this.settleInOrder(done, () => {
      for (let message = this.decoder.next(); message; message = this.decoder.next()) {
        const { value, bytes } = message;
        this.push({ data: value, metadata: { size: bytes.length }, buffer: bytes, fullBuffer: bytes } satisfies Packet);
      }
    });
  }

  override _flush(done: TransformCallback): void {
    this.settleInOrder(done, () => this.decoder.finish());
  }

  /** An error destroys the stream with all that it holds, so it waits until the packets before it have been read. */
  private settleInOrder(done: TransformCallback, work: () => void): void {
    settle((error) => {
      if (error instanceof CodecError) error.buffer = this.decoder.pending;
      const hasReader = this.listenerCount("data") + this.listenerCount("readable") > 0;
      if (!error || !hasReader || this.readableLength === 0) return done(error);
      this.on("data", () => {
        if (this.readableLength === 0) process.nextTick(() => this.destroy(error));
      });
    }, work);
  }
}

/** For input that is framed already: each chunk is exactly one message. */
export class FullPacketParser extends Parser {
  override _transform(chunk: Buffer, _encoding: BufferEncoding, done: TransformCallback): void {
    settle(done, () => {
      const data = this.proto.codec(this.mainType).parse(chunk);
      this.push({ data, metadata: { size: chunk.length }, buffer: chunk, fullBuffer: chunk } satisfies Packet);
    });
  }
}
