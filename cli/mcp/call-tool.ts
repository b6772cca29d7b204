import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { errorFields, JiglineError } from "../../core/errors/error.ts";
import { parseInput } from "../../core/errors/parse-input.ts";
import type { Command, CommandIo } from "../command.ts";
import { structured } from "./describe-tool.ts";
import { type Allowed, assertAllowed } from "./permission.ts";

function assertKnownArguments(command: Command, given: Record<string, unknown>): void {
  const known = Object.keys(command.input.shape);
  const unknown = Object.keys(given).find((key) => !known.includes(key));
  if (unknown === undefined) return;
  throw new JiglineError("invalid_argument", `"${command.name}" has no argument ${unknown}.`, {
    argument: unknown,
    constraint: `one of ${known.join(", ")}`,
    suggestion: `Leave out ${unknown}, or use one of ${known.join(", ")}.`,
  });
}

/** A failure is a result, not a protocol error, so that the model sees it and can repair its call. */
export function toolError(error: unknown): CallToolResult {
  const fields = errorFields(error);
  // Hosts check structuredContent against the output schema even on a failure, so the fields travel beside it.
  return {
    isError: true,
    content: [{ type: "text", text: JSON.stringify(fields) }],
    _meta: { "jigline/error": fields },
  };
}

export async function callTool(
  command: Command,
  given: Record<string, unknown>,
  io: CommandIo,
  allowed: Allowed,
): Promise<CallToolResult> {
  if (!command.effectsOf) assertAllowed(command, [command.effect], allowed);
  assertKnownArguments(command, given);
  const input = parseInput(command.input, given);
  if (command.effectsOf) assertAllowed(command, await command.effectsOf(input, io), allowed);
  const structuredContent = structured(command, await command.run(input, io));
  return { content: [{ type: "text", text: JSON.stringify(structuredContent) }], structuredContent };
}
