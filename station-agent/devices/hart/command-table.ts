import path from "node:path";
import { suggestWord } from "../../../core/format/nearest-word.ts";
import { misuse } from "../device-error.ts";
import { HART_COMMANDS } from "./commands.ts";
import { defineHartCommand, type HartCommand, noData, rawData } from "./define-command.ts";
import type { HartSettings } from "./line.ts";

/** The commands that a master knows by name and number: the standard ones, and over them a device's own. */
export class CommandTable {
  readonly #byName = new Map<string, HartCommand>();
  readonly #byNumber = new Map<number, HartCommand>();

  constructor(own: Record<string, HartCommand> = {}) {
    for (const [name, command] of Object.entries({ ...HART_COMMANDS, ...own })) this.#add(name, command);
  }

  /** A number that is not in the table is a command with raw bytes both ways. */
  find(which: string | number | HartCommand): HartCommand {
    if (typeof which === "number") {
      return this.#byNumber.get(which) ?? defineHartCommand({ number: which, request: rawData, reply: rawData });
    }
    const command = typeof which === "string" ? this.#byName.get(which) : which;
    if (command?.reply?.decode) return command;
    throw misuse(`There is no HART command "${String(which)}".`, suggestWord(String(which), this.#byName.keys()));
  }

  /** Adds the `commands` of a config, whose payloads are types of its ProtoDef file. */
  async load({ protocol, commands }: HartSettings, folder = "."): Promise<void> {
    const codecOf = async (type: string) => {
      if (!protocol) throw misuse(`A command names the type "${type}", but the config has no "protocol" file.`);
      const { loadCodec } = await import("../../codec/protodef/protocol-file.ts");
      return loadCodec(path.resolve(folder, protocol), type);
    };
    for (const [name, { request, reply, ...rest }] of Object.entries(commands)) {
      this.#add(name, {
        ...rest,
        request: request ? await codecOf(request) : noData,
        reply: reply ? await codecOf(reply) : rawData,
      });
    }
  }

  #add(name: string, command: HartCommand): void {
    this.#byName.set(name, command);
    this.#byNumber.set(command.number, command);
  }
}
