import type { z } from "zod";

/**
 * What a command can do to the world. `destructive` asks for a confirmation in the terminal. Over MCP,
 * `hardware`, `production` and `destructive` commands are off until a flag allows them.
 */
export type Effect = "read-only" | "local" | "hardware" | "production" | "destructive";

/** A command's surroundings. Commands use these and never touch the console, so that MCP can run them too. */
export interface CommandIo {
  /** From `--data`, `JIGLINE_DATA` or the platform's default. */
  readonly dataFolder: string;
  readonly surface: "terminal" | "json" | "mcp";
  /** Aborted by SIGINT, SIGTERM, SIGHUP or a cancelled MCP call. Once read, signals no longer end the process. */
  readonly signal: AbortSignal;
  /** A line for a person, shown at once. It goes to standard error unless the surface is the terminal. */
  say(line: string): void;
  /** One JSON line of a `streams` command. The terminal surface ignores it. */
  emit(event: object): void;
  progress(done: number, total: number | undefined, label: string): void;
}

export interface CommandDefinition<Input extends z.ZodObject, Output extends z.ZodType> {
  /** `check`, or a group and a verb: `runs list`. */
  name: string;
  summary: string;
  /** A whole command line. */
  example: string;
  effect: Effect;
  /** Where some calls do less than `effect`, as a run on simulators does: the effects of this one. */
  effectsOf?(input: z.output<Input>, io: CommandIo): Promise<Effect[]>;
  /** A snake_case key is a flag: `plug_tags` is `--plug-tags`. `.describe()` is its help. An array flag repeats. */
  input: Input;
  /** The input keys that are given without a flag, in order. */
  positionals?: (keyof Input["shape"] & string)[];
  output: Output;
  /** It runs until it is stopped, so it is no MCP tool. */
  service?: boolean;
  /** It handles a person's credentials or shell, so it is no MCP tool. */
  terminalOnly?: boolean;
  /** Under `--json` it prints the lines that it emits, and not its output. */
  streams?: boolean;
  /** Import heavy modules in here, so that help and other commands start quickly. */
  run(input: z.output<Input>, io: CommandIo): Promise<z.output<Output>>;
  /** The output for a person. */
  print?(output: z.output<Output>): string;
  /** Default 0. A thrown error gives 2 where the call was refused, else 1. */
  exitCode?(output: z.output<Output>): number;
}

export type Command = CommandDefinition<z.ZodObject, z.ZodType>;

export function defineCommand<Input extends z.ZodObject, Output extends z.ZodType>(
  definition: CommandDefinition<Input, Output>,
): Command {
  return definition as unknown as Command;
}
