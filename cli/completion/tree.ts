import type { Command } from "../command.ts";
import { type FixedFlag, GLOBAL_FLAGS, ROOT_FLAGS, YES_FLAG } from "../global-flags.ts";
import { parametersOf } from "../parameters.ts";

export interface Word {
  text: string;
  description: string;
}

export interface FlagWord extends Word {
  takesValue: boolean;
  choices: string[];
}

/** What may follow `jigline` and the words of `path`. */
export interface CompletionNode {
  /** `runs list`; empty for the root. */
  path: string;
  /** Subcommands, and the choices of positionals. */
  words: Word[];
  flags: FlagWord[];
  takesFiles: boolean;
}

const HELP_FLAG: FixedFlag = { spelling: "--help", value: "", description: "Print help" };

function fixed({ spelling, value, description }: FixedFlag): FlagWord {
  return { text: spelling, description, takesValue: value !== "", choices: [] };
}

function describe(node: CompletionNode, command: Command): void {
  for (const { spelling, description, positional, choices, type } of parametersOf(command)) {
    if (!positional) node.flags.push({ text: spelling, description, takesValue: type !== "boolean", choices });
    else if (choices.length === 0) node.takesFiles = true;
    else node.words.push(...choices.map((text) => ({ text, description })));
  }
  if (command.effect === "destructive") node.flags.push(fixed(YES_FLAG));
}

export function completionTree(commands: Command[]): CompletionNode[] {
  const nodes = new Map<string, CompletionNode>();
  const nodeAt = (words: string[], description: string): CompletionNode => {
    const path = words.join(" ");
    const known = nodes.get(path);
    if (known) return known;
    const node = { path, words: [], flags: [...GLOBAL_FLAGS, HELP_FLAG].map(fixed), takesFiles: false };
    nodes.set(path, node);
    const text = words.at(-1);
    if (text) nodeAt(words.slice(0, -1), `Commands for ${words[0]}`).words.push({ text, description });
    return node;
  };
  nodeAt([], "").flags.push(...ROOT_FLAGS.map(fixed));
  // Shorter names first, so that a command which is also a group keeps its own summary.
  for (const command of commands.toSorted((a, b) => a.name.length - b.name.length)) {
    describe(nodeAt(command.name.split(" "), command.summary), command);
  }
  return [...nodes.values()];
}
