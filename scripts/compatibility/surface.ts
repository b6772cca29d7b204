/** All that a user's script can depend on. */
import { z } from "zod";
import { inputJsonSchema, parametersOf } from "../../cli/parameters.ts";
import { loadCommands } from "../../cli/table.ts";
import { type OpenApiDocument, openApiDocument, type Schema } from "../../server/site/openapi.ts";
import { exportedNames } from "./exported-names.ts";

export interface DescribedCommand {
  /** Flags, and positionals with their place. */
  spellings: string[];
  input: Schema;
  output: Schema;
}

export interface Surface {
  openapi: OpenApiDocument;
  commands: Record<string, DescribedCommand>;
  exports: Record<string, string[]>;
}

export async function currentSurface(): Promise<Surface> {
  const commands = (await loadCommands()).map((command): [string, DescribedCommand] => {
    const spellings = parametersOf(command).map(({ spelling, positional }, place) =>
      positional ? `${spelling} at ${place + 1}` : spelling,
    );
    const output = z.toJSONSchema(command.output, { unrepresentable: "any" });
    return [command.name, { spellings, input: inputJsonSchema(command), output }];
  });
  return { openapi: openApiDocument(), commands: Object.fromEntries(commands), exports: exportedNames() };
}
