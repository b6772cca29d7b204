import { z } from "zod";
import { JiglineError, messageOf } from "../../core/errors/error.ts";
import { type Command, type CommandIo, defineCommand } from "../command.ts";
import { problemText } from "../output/error-text.ts";

const protocolInput = z.object({
  protocol: z.string().min(1).describe("A ProtoDef JSON file"),
  type: z.string().min(1).describe("The message's type, after any namespaces: login.toClient.packet"),
  variable: z
    .array(z.string().regex(/^[^=]+=/, "Write it as NAME=VALUE"))
    .default([])
    .describe("NAME=VALUE, for a switch's /NAME cases"),
});

async function codecOf({ protocol, type, variable }: z.output<typeof protocolInput>, io: CommandIo) {
  const { loadCodec } = await import("../../station-agent/codec/index.ts");
  const pairs = variable.map((pair) => [pair.slice(0, pair.indexOf("=")), pair.slice(pair.indexOf("=") + 1)]);
  return loadCodec(protocol, type, {
    variables: Object.fromEntries(pairs),
    onWarning: (warning) => io.say(problemText(warning)),
  });
}

function parsedValue(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new JiglineError("invalid_argument", `--value is not valid JSON: ${messageOf(error)}.`, {
      argument: "--value",
      suggestion: `Quote it for the shell, as in --value '{"id": 1}'.`,
    });
  }
}

const decode = defineCommand({
  name: "decode",
  summary: "Decode bytes with a ProtoDef file: an annotated dump, or the value with --json",
  example: 'jigline decode --protocol sensor.json --type reading --hex "01 00 fa"',
  effect: "read-only",
  input: protocolInput.extend({ hex: z.string().describe("The bytes: 0100fa, 01 00 FA or 0x01,0x00,0xfa") }),
  output: z.unknown(),
  async run(input, io) {
    const { bytesOfHex, toJsonValue } = await import("../../station-agent/codec/index.ts");
    const bytes = bytesOfHex(input.hex);
    if (!bytes) {
      throw new JiglineError("invalid_argument", "--hex is not a whole number of bytes in hexadecimal.", {
        argument: "--hex",
        suggestion: 'Give two digits a byte, as in --hex "01 00 fa".',
      });
    }
    const codec = await codecOf(input, io);
    const { value, size, rest } = codec.decode(bytes);
    if (rest.length > 0) io.say(`The message ends at offset ${size}. Left over: ${rest.toString("hex")}`);
    return io.surface === "terminal" ? codec.dump(bytes) : toJsonValue(value);
  },
  print: String,
});

const encode = defineCommand({
  name: "encode",
  summary: "Encode a JSON value with a ProtoDef file, and print the bytes as hex",
  example: `jigline encode --protocol sensor.json --type reading --value '{"channel":1,"level":250}'`,
  effect: "read-only",
  input: protocolInput.extend({ value: z.string().describe("JSON, with bytes as hex and 64-bit integers as strings") }),
  output: z.object({ hex: z.string(), size: z.number() }),
  async run(input, io) {
    const value = parsedValue(input.value);
    const bytes = (await codecOf(input, io)).encodeJson(value);
    return { hex: bytes.toString("hex"), size: bytes.length };
  },
  print: ({ hex }) => hex,
});

export const commands: Command[] = [decode, encode];
