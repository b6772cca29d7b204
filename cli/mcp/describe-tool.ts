import type { Tool } from "@modelcontextprotocol/sdk/types.js";
import { z } from "zod";
import type { Command } from "../command.ts";
import { inputJsonSchema } from "../parameters.ts";
import { toolName } from "./tool-name.ts";

/** A structured result has to be an object, so any other output goes under `result`. */
export function structured(command: Command, output: unknown): Record<string, unknown> {
  return JSON.parse(JSON.stringify(command.output instanceof z.ZodObject ? output : { result: output }));
}

function outputSchema({ output }: Command): Tool["outputSchema"] {
  const schema = output instanceof z.ZodObject ? output : z.object({ result: output });
  // The input side leaves objects open, so a newer server's added fields do not fail the host's check.
  return z.toJSONSchema(schema, { io: "input", target: "draft-7", unrepresentable: "any" }) as Tool["outputSchema"];
}

export function describeTool(command: Command): Tool {
  const { $schema: _dialect, ...input } = inputJsonSchema(command);
  return {
    name: toolName(command),
    title: `jigline ${command.name}`,
    description: `${command.summary.replace(/\.$/, "")}. On the command line: ${command.example}`,
    inputSchema: { ...input, additionalProperties: false } as Tool["inputSchema"],
    outputSchema: outputSchema(command),
    annotations: {
      readOnlyHint: command.effect === "read-only",
      destructiveHint: command.effect === "destructive" || command.effect === "hardware",
      idempotentHint: command.effect === "read-only",
      openWorldHint: command.effect === "hardware",
    },
  };
}
