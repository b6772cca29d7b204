import { type ErrorFields, isJiglineError, JiglineError, messageOf } from "../../../core/errors/error.ts";
import { isMap } from "../../../core/format/json.ts";
import { decodeText } from "../../../procedure/files/decode-text.ts";
import { readBytes } from "../../../procedure/files/read-bytes.ts";
import type { Codec } from "../codec.ts";
import { definitionError } from "../wire/fault.ts";
import type { Limits } from "../wire/node.ts";
import type { Protocol } from "./definitions.ts";
import { ProtoDef } from "./protodef.ts";

export interface LoadOptions {
  /** The namespaces to descend through, such as `["login", "toClient"]`. */
  namespace?: readonly string[];
  variables?: Record<string, unknown>;
  limits?: Partial<Limits>;
  /** Told where the file was not Unicode, and its encoding had to be assumed. */
  onWarning?(warning: ErrorFields): void;
}

/**
 * One type of a ProtoDef file. The file is a protocol with `types`, or just the map of types.
 * `type` may carry its namespaces: `login.toClient.packet`.
 */
export async function loadCodec<Value = unknown>(
  file: string,
  type: string,
  options: LoadOptions = {},
): Promise<Codec<Value>> {
  const { text, warning } = await decodeText(readBytes(file), { name: file });
  if (warning) options.onWarning?.(warning);
  const json = parsedJson(text, file);
  try {
    const protocol = asProtocol(json);
    const { path, name } = located(protocol, options.namespace ?? [], type);
    const proto = new ProtoDef(true, options.limits);
    proto.addProtocol(protocol, path);
    for (const [variable, value] of Object.entries(options.variables ?? {})) proto.setVariable(variable, value);
    return proto.codec(name);
  } catch (error) {
    if (!isJiglineError(error)) throw error;
    throw new JiglineError(error.code, error.message, { suggestion: error.suggestion, position: { file } });
  }
}

function parsedJson(text: string, file: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const offset = messageOf(error).match(/at position (\d+)/)?.[1] ?? text.match(/,\s*\]/)?.index;
    const lines = offset === undefined ? undefined : text.slice(0, Number(offset)).split("\n");
    throw new JiglineError("invalid_protocol", `The protocol is not valid JSON: ${messageOf(error)}.`, {
      position: { file, line: lines?.length, column: lines && (lines.at(-1)?.length ?? 0) + 1 },
      suggestion: "JSON allows no comments, no single quotes, and no comma before } or ].",
    });
  }
}

function asProtocol(json: unknown): Protocol {
  if (!isMap(json)) {
    throw definitionError("The file holds no named types.", 'Write it as {"types": {"packet": ["container", […]]}}.');
  }
  return Object.values(json).some(isMap) ? json : { types: json };
}

/** Takes leading parts of a dotted name as namespaces, for as long as they are. */
function located(protocol: Protocol, namespace: readonly string[], type: string): { path: string[]; name: string } {
  const inside = (outer: unknown, name: string): unknown =>
    isMap(outer) && Object.hasOwn(outer, name) ? outer[name] : undefined;
  const path = [...namespace];
  const parts = type.split(".");
  while (parts.length > 1 && isMap([...path, parts[0] ?? ""].reduce(inside, protocol)))
    path.push(...parts.splice(0, 1));
  return { path, name: parts.join(".") };
}
