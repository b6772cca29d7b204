import { z } from "zod";
import { type Command, defineCommand } from "../command.ts";
import { COMPLETION_SCRIPTS } from "../completion/scripts.ts";
import { completionTree } from "../completion/tree.ts";

/** It is handed the table, of which it is itself a part. */
export function completionCommand(loadCommands: () => Promise<Command[]>): Command {
  return defineCommand({
    name: "completion",
    summary: "Print the completion script for a shell",
    example: "source <(jigline completion bash)",
    effect: "read-only",
    input: z.object({ shell: z.enum(["bash", "zsh", "fish"]).describe("The shell") }),
    positionals: ["shell"],
    output: z.object({ script: z.string() }),
    run: async ({ shell }) => ({ script: COMPLETION_SCRIPTS[shell](completionTree(await loadCommands())) }),
    print: ({ script }) => script,
  });
}
