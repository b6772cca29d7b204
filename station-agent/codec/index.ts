// The public entry point `jigline/codec`. See docs/codecs.md.
import { define, rawFields, readHeader } from "./binpack/container.ts";
import { bytes, compressed, json, message, pickle, string } from "./binpack/fields.ts";
import { CompiledProtodef, ProtoDefCompiler } from "./protodef/compiler.ts";

export type { BinpackDefinition, BinpackType } from "./binpack/container.ts";
export type { BinpackField } from "./binpack/fields.ts";
export type { BinpackLimits } from "./binpack/layout.ts";
export type { BinpackReader } from "./binpack/reader.ts";
export type { BinpackWriter } from "./binpack/writer.ts";
export { bigBitField, bitField, bitStruct, flag, nibble } from "./builder/bit-fields.ts";
export { choice, lazy, optional, switchOn, when } from "./builder/choices.ts";
export * from "./builder/computed-fields.ts";
export { CRC_MODELS, type CrcModel, type CrcName, crcFunction } from "./builder/crc.ts";
export { constant, nothing, nullValue, padding, paddingBits } from "./builder/fixed-values.ts";
export * from "./builder/meanings.ts";
export * from "./builder/numbers.ts";
export { type InputOf, record, type Shape, type ValueOf } from "./builder/records.ts";
export * from "./builder/sequences.ts";
export * from "./codec.ts";
export { toJsonValue } from "./json-value.ts";
export type { ReadResult, TypeFunctions } from "./protodef/custom-type.ts";
export { PartialReadError, types, utils } from "./protodef/custom-type-kit.ts";
export type { Protocol, TypeDefinition } from "./protodef/definitions.ts";
export { loadCodec } from "./protodef/protocol-file.ts";
export { type Packet, ProtoDef } from "./protodef/protodef.ts";
export { FullPacketParser, Parser, Serializer } from "./protodef/streams.ts";
export { CodecError, needsMoreBytes } from "./wire/codec-error.ts";
export { type Forced, forced, wrong } from "./wire/computed.ts";
export { type DumpRow, formatDump } from "./wire/dump.ts";
export { bytesOfHex } from "./wire/hex.ts";
export type { Inspection } from "./wire/message.ts";
export { DEFAULT_LIMITS, type Limits } from "./wire/node.ts";
export type { Framed, StreamDecoder } from "./wire/stream-decoder.ts";
export type { Variant, VariantOptions } from "./wire/variants.ts";
export { CompiledProtodef, ProtoDefCompiler };

/** Where ProtoDef's own library keeps its compiler. */
export const Compiler = { ProtoDefCompiler, CompiledProtodef };

export const binpack = { define, readHeader, rawFields, bytes, string, json, pickle, message, compressed };
