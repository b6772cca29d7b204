import { Argument, Option, Command as Program } from "commander";
import { parseInput } from "../core/errors/parse-input.ts";
import { VERSION } from "../core/version.ts";
import type { Command } from "./command.ts";
import { GLOBAL_FLAGS, ROOT_FLAGS, YES_FLAG } from "./global-flags.ts";
import { helpOf, type Parameter, parametersOf, valueFromText } from "./parameters.ts";
import { runInTerminal } from "./run-in-terminal.ts";

type Reader = () => unknown;

function converted(parameter: Parameter, given: string | string[] | undefined): unknown {
  if (Array.isArray(given)) return given.length > 0 ? given.map((text) => valueFromText(parameter, text)) : undefined;
  return given === undefined ? undefined : valueFromText(parameter, given);
}

function addPositional(program: Program, parameter: Parameter): Reader {
  const name = parameter.repeats ? `${parameter.spelling}...` : parameter.spelling;
  const index = program.registeredArguments.length;
  program.addArgument(new Argument(parameter.required ? `<${name}>` : `[${name}]`, helpOf(parameter)));
  return () => converted(parameter, program.processedArgs[index]);
}

function addFlag(program: Program, parameter: Parameter): Reader {
  const { spelling, type, repeats, defaultValue } = parameter;
  const placeholder = { boolean: "", number: " <n>", json: " <json>", string: " <value>" }[type];
  const option = new Option(spelling + placeholder, helpOf(parameter));
  if (repeats) option.argParser((text, earlier: string[] = []) => [...earlier, text]);
  program.addOption(option);
  return () => {
    const name = option.attributeName();
    if (program.getOptionValueSource(name) !== "cli") return undefined;
    return type === "boolean" ? defaultValue !== true : converted(parameter, program.getOptionValue(name));
  };
}

/** `station install` hangs under `station`, which is a command too; `runs list` under a bare group. */
function nodeFor(root: Program, name: string): Program {
  return name.split(" ").reduce((parent, word) => {
    return parent.commands.find((child) => child.name() === word) ?? parent.command(word);
  }, root);
}

function addCommand(root: Program, command: Command, setExitCode: (code: number) => void): void {
  const program = nodeFor(root, command.name).description(command.summary);
  program.addHelpText("after", `\nExample:\n  ${command.example}`).enablePositionalOptions();
  const parameters = parametersOf(command);
  const readers = parameters.map(
    (each) => [each.key, (each.positional ? addPositional : addFlag)(program, each)] as const,
  );
  if (command.effect === "destructive") program.option(`-y, ${YES_FLAG.spelling}`, YES_FLAG.description);
  for (const { spelling, value, description } of GLOBAL_FLAGS)
    program.option(`${spelling} ${value}`.trim(), description);
  program.action(async () => {
    const given = readers.map(([key, read]) => [key, read()]).filter(([, value]) => value !== undefined);
    const spell = (key: string): string => parameters.find((each) => each.key === key)?.spelling ?? key;
    const input = parseInput(command.input, Object.fromEntries(given), spell);
    setExitCode(await runInTerminal(command, input, program.optsWithGlobals()));
  });
}

/** The commands as a commander program. It throws where commander would print an error and exit. */
export function buildProgram(commands: Command[], setExitCode: (code: number) => void): Program {
  const root = new Program("jigline")
    .description("An open, self-hosted test platform for factories.")
    .version(VERSION, "-V, --version", "Print the version")
    .helpOption("-h, --help", "Print help")
    .helpCommand("help [command]", "Print a command's help")
    .enablePositionalOptions()
    .configureOutput({ outputError: () => {} })
    .exitOverride();
  for (const { spelling, value, description } of [...GLOBAL_FLAGS, ...ROOT_FLAGS]) {
    root.option(`${spelling} ${value}`.trim(), description);
  }
  root.addHelpText("after", "\nExample:\n  jigline init my-test && jigline run my-test");
  for (const command of commands) addCommand(root, command, setExitCode);
  for (const group of root.commands.filter((each) => each.description() === "")) {
    group.description(`Subcommands: ${group.commands.map((each) => each.name()).join(", ")}`);
  }
  return root.configureHelp({ subcommandTerm: (each) => each.name() });
}
