import type { z } from "zod";
import type { Client } from "../../core/api/client.ts";
import { type Command, type CommandDefinition, type CommandIo, defineCommand } from "../command.ts";
import { chosenLogin, profileFlag, withConnection } from "./connection.ts";

export interface ServerIo extends CommandIo {
  client: Client;
  /** The server's address, for links into the dashboard. */
  url: string;
}

type ServerCommand<Input extends z.ZodObject, Output extends z.ZodType> = Omit<
  CommandDefinition<Input, Output>,
  "run"
> & {
  run(input: z.output<Input>, io: ServerIo): Promise<z.output<Output>>;
};

/** A command that talks to a server. It gains `--profile`, and is handed a client. */
export function defineServerCommand<Input extends z.ZodObject, Output extends z.ZodType>(
  definition: ServerCommand<Input, Output>,
): Command {
  const command = defineCommand(definition as CommandDefinition<Input, Output>);
  return {
    ...command,
    input: command.input.extend({ profile: profileFlag }),
    async run({ profile, ...input }, io) {
      const login = await chosenLogin(io.dataFolder, profile as string | undefined);
      // Inheriting leaves `io.signal` unread, so that Ctrl+C still ends a command that has no use for it.
      return withConnection(login, ({ client, url }) =>
        definition.run(input as z.output<Input>, Object.assign(Object.create(io), { client, url })),
      );
    },
  };
}
