import readline from "node:readline";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { hex } from "../../../e2e/support/codec.ts";
import { lacks } from "../../../e2e/support/peers.ts";
import {
  atEveryCut,
  closedAfter,
  loopbackServer,
  memoryLog,
  ScriptedWire,
  SEED,
  serialCable,
} from "../../../e2e/support/wires.ts";
import { f32le } from "../../codec/index.ts";
import {
  FrameFault,
  quoteScpi,
  Scpi,
  type ScpiConfig,
  ScpiSimulator,
  type ScpiSimulatorOptions,
  type Transport,
} from "../index.ts";
import { scpiDecoder } from "./message-reader.ts";

const scpi = (config: ScpiConfig, transport?: Transport) =>
  closedAfter(new Scpi({ timeout: "30s", ...config }, { transport, log: memoryLog() }));
const answering = (reply: string | Buffer, config: ScpiConfig = {}) => scpi(config, new ScriptedWire(() => reply));
const simulated = (options: ScpiSimulatorOptions, config: ScpiConfig = {}) =>
  scpi(config, new ScpiSimulator(options).transport());
const decoder = () => scpiDecoder({ terminator: Buffer.from("\n"), maxLength: 100, blockTerminator: true });
const IDENTITY = "Acme,DMM,1,2.0";

describe("a late reply is never the next answer", () => {
  test("on a socket, whether the query timed out or was cancelled", async () => {
    const address = await loopbackServer((socket) => {
      let late = "";
      readline.createInterface(socket).on("line", (query) => {
        if (query === "*OPC?") late = "1\n";
        else socket.write(`${late}${IDENTITY}\n`);
      });
    });
    const meter = scpi(address);
    await expect(meter.query("*OPC?", { timeout: 20 })).rejects.toMatchObject({ name: "TimeoutError" });
    expect(await meter.query("*IDN?")).toBe(IDENTITY);
    await expect(meter.query("*OPC?", { signal: AbortSignal.timeout(20) })).rejects.toThrow(/aborted/);
    expect(await meter.query("*IDN?")).toBe(IDENTITY);
  });

  test("on a serial line, whatever is held back, dropped or looks like a marker", async () => {
    const step = fc.record({
      query: fc.constantFrom("*IDN?", "*OPC?", "OPTIONS?", "BLOCK?", "READ?"),
      mood: fc.constantFrom("prompt", "late", "deaf"),
    });
    const property = fc.asyncProperty(fc.array(step, { maxLength: 6 }), async (steps) => {
      const wire = new ScriptedWire();
      const meter = new Scpi({ timeout: 2 }, { transport: wire });
      const heldBack: string[] = [];
      for (const [index, { query, mood }] of [...steps, { query: "READ?", mood: "prompt" }].entries()) {
        const replies: Record<string, string> = {
          "*IDN?": IDENTITY,
          "*OPC?": "1",
          "OPTIONS?": `A,B,C,${index}`,
          "BLOCK?": "#16\n1\nA,B",
          "READ?": `${index}.5`,
        };
        wire.answer = (bytes) => {
          if (mood !== "deaf") heldBack.push(`${replies[String(bytes).trim()]}\n`);
          return mood === "prompt" ? heldBack.splice(0).join("") : undefined;
        };
        const answer = query === "BLOCK?" ? meter.queryBlock(query).then((data) => `#16${data}`) : meter.query(query);
        if (mood === "prompt") expect(await answer).toBe(replies[query]);
        else await expect(answer).rejects.toMatchObject({ code: "device_timeout" });
      }
    });
    await fc.assert(property, { seed: SEED, numRuns: 80 });
  });

  test("even if a stray line comes first, or only half of it came in time", async () => {
    const wire = new ScriptedWire(() => "1.2");
    const meter = scpi({}, wire);
    await expect(meter.query("SLOW?", { timeout: 2 })).rejects.toThrow(/did not answer "SLOW\?"/);
    wire.say("\n");
    const late = ["34\n"];
    wire.answer = (bytes) => `${late.pop() ?? ""}${String(bytes) === "*IDN?\n" ? IDENTITY : "5"}\n`;
    expect(await meter.query("READ?")).toBe("5");
  });

  test("and a command still goes out to an instrument that answers nothing", async () => {
    const wire = new ScriptedWire();
    const supply = scpi({ timeout: 2 }, wire);
    await expect(supply.query("MEAS?")).rejects.toThrow();
    await supply.write("OUTP OFF");
    expect(wire.written.map(String)).toEqual(["MEAS?\n", "OUTP OFF\n"]);
  });
});

test.each([{}, { resync: "query" }] as const)(
  "a written query's answer goes to read, or to nobody (%o)",
  async (config) => {
    const meter = simulated({ commands: { "A?": "a", "B?": "b" } }, { ...config, check_errors: true });
    await meter.write("A?");
    expect(await meter.read()).toBe("a");
    await expect(meter.read()).rejects.toThrow(/No query is waiting/);
    await meter.write("A?");
    expect(await meter.query("B?")).toBe("b");
  },
);

test("queries made at once each get their own answer", async () => {
  const meter = simulated({ commands: { "ECHO?": async ([text]) => text } });
  const texts = ["a;b", 'say "what?"', "c,d"];
  expect(await Promise.all(texts.map((text) => meter.query(`ECHO? ${quoteScpi(text)}`)))).toEqual(texts);
});

test("a block is read by its count, wherever the stream is cut", () => {
  const stream = Buffer.from('#14\x01\n\x02\n\n#10\nCURV #11\r\n"no #11"\n#HFF\r\n');
  for (const messages of atEveryCut(stream, decoder)) {
    expect(messages).toEqual([
      { text: "#14", blocks: [hex("010a020a")] },
      { text: "#10", blocks: [hex("")] },
      { text: "CURV #11", blocks: [hex("0d")] },
      { text: '"no #11"', blocks: [] },
      { text: "#HFF", blocks: [] },
    ]);
  }
});

test("any bytes survive as a block in both directions", async () => {
  let stored: Buffer | undefined;
  const generator = simulated({ commands: { DATA: (_, [block]) => (stored = block), "DATA?": () => stored } });
  const property = fc.asyncProperty(fc.array(fc.constantFrom(0, 10, 13, 34, 35, 49, 59, 255)), async (bytes) => {
    await generator.writeBlock("DATA", Buffer.from(bytes));
    expect([...(await generator.queryBlock("DATA?"))]).toEqual(bytes);
  });
  await fc.assert(property, { seed: SEED });
});

test("random bytes never throw, and never give a message beyond the limit", () => {
  const noise = fc.array(fc.constantFrom(...Buffer.from('#0129 ,"\r\nx')), { maxLength: 400, size: "max" });
  const property = fc.property(noise, (bytes) =>
    decoder()(Buffer.from(bytes)).every(
      (message) => message instanceof FrameFault || message.text.length + Buffer.concat(message.blocks).length <= 100,
    ),
  );
  fc.assert(property, { seed: SEED });
});

test("a block with no length, or beyond the limit, is refused at once; one with no terminator can be allowed", async () => {
  await expect(answering("#0abc\n").queryBlock("A?")).rejects.toThrow(/no length/);
  await expect(answering("#9999999999").queryBlock("A?")).rejects.toThrow(/longer than/);
  await expect(answering("1".repeat(20), { max_length: 10 }).query("A?")).rejects.toThrow(/longer than 10/);
  await expect(answering("#13abc\n").querySamples("A?")).rejects.toThrow(/no whole number/);
  expect(
    await answering("#12\x01\x02", { block_terminator: false }).querySamples("A?", { type: "i16", endian: "little" }),
  ).toEqual([513]);
});

test.each(["+9.9E37", "9.90000000E+37", "-9.9e+037", "9.91E37", "9.900000302e37", "1E38", "INF"])(
  "the overload %s is no number, however it is read",
  async (overload) => {
    expect(await answering(`${overload}\n`).queryNumber("A?")).toBeNaN();
    expect(Number(await answering(`${overload}\n`).query("A?"))).toBeNaN();
    expect(await answering(`1,${overload}\n`).queryNumbers("A?")).toEqual([1, Number.NaN]);
    expect(await answering(`${overload}\n`).query("A?", { raw: true })).toBe(overload);
  },
);

test("overloads are found among 32-bit samples, and keep their sign if asked to", async () => {
  const block = Buffer.concat([
    Buffer.from("#216"),
    ...[2, 9.9e37, -9.9e37, 9.91e37].map((sample) => f32le.encode(sample)),
    hex("0a"),
  ]);
  expect(await answering(block, { overload: "infinity" }).querySamples("A?", { endian: "little" })).toEqual([
    2,
    Infinity,
    -Infinity,
    Number.NaN,
  ]);
});

test("numbers are read in every notation, and nothing else is taken for one", async () => {
  expect(await answering("+1.5E-03,#HFF;#Q17, #B11,9.8E37\r\n").queryNumbers("A?")).toEqual([
    0.0015, 255, 15, 3, 9.8e37,
  ]);
  for (const reply of ["", "OVLD", "1,2", "1.2.3", "0x10", "5 V"]) {
    await expect(answering(`${reply}\n`).queryNumber("A?")).rejects.toThrow(/not a number/);
  }
});

test("every command gets one terminator, and cannot carry a second command after a line break", async () => {
  const wire = new ScriptedWire(() => "1\r");
  const meter = scpi({ read_terminator: "\r", write_terminator: "\r\n" }, wire);
  expect(await meter.query("*OPC?\n")).toBe("1");
  await expect(meter.write("DISP:TEXT 'a\nOUTP ON'")).rejects.toThrow(/line ending/);
  await expect(meter.query("A?", { timeoutMs: 5 } as object)).rejects.toThrow(/no option "timeoutMs"/);
  expect(wire.written.map(String)).toEqual(["*OPC?\r\n"]);
});

test("the error queue is read oldest first, explains a silent query, and cannot loop for ever", async () => {
  const options = { commands: { VOLTage: () => expect.fail('too "high"') } };
  const supply = simulated(options);
  await supply.write("VOLT 99;:NOPE");
  expect(await supply.readErrors()).toEqual([
    { code: -200, message: 'Execution error;too "high"' },
    { code: -113, message: "Undefined header" },
  ]);
  await supply.checkErrors();
  const checking = simulated(options, { check_errors: true });
  await expect(checking.write("VOLT 99")).rejects.toMatchObject({ name: "ScpiError", errors: [{ code: -200 }] });
  await expect(checking.query("NOPE?", { timeout: 20 })).rejects.toMatchObject({ errors: [{ code: -113 }] });
  expect(await answering('-350,"Queue overflow"\n').readErrors()).toHaveLength(100);
});

test("the simulator takes short, long and optional headers, and joined commands", async () => {
  const meter = simulated(
    { commands: { "[SENSe:]VOLTage[:DC]:RANGe?": 10, "[SENSe:]VOLTage[:DC]:NPLC?": 0.5 } },
    { check_errors: true },
  );
  expect(await meter.query("sense:voltage:dc:range?;NPLC?;*OPC?;:VOLT:RANG?")).toBe("10;5E-1;1;10");
  await expect(meter.write("VOLTA:RANG 1")).rejects.toThrow(/-113/);
});

test.skipIf(lacks("socat"))(
  "an instrument that echoes is understood on a serial port, also after a time-out",
  async () => {
    const { near, far } = await serialCable();
    await closedAfter(new ScpiSimulator({ identity: IDENTITY, echo: true, terminator: "\r\n" })).serveSerial({
      path: far,
    });
    const meter = scpi({ path: near, echo: true });
    await meter.write("*CLS");
    await expect(meter.query("NOPE?", { timeout: 20 })).rejects.toThrow(/did not answer/);
    await meter.waitUntilComplete();
    expect(await meter.identify()).toEqual({ manufacturer: "Acme", model: "DMM", serial_number: "1", firmware: "2.0" });
  },
);

test("an instrument that goes away ends the query, and is used again when it is back", async () => {
  const simulator = closedAfter(new ScpiSimulator());
  const address = await simulator.on("DIE?", () => void simulator.close()).listen();
  const meter = scpi(address);
  await expect(meter.query("DIE?")).rejects.toMatchObject({ code: "device_disconnected" });
  await simulator.listen(address);
  expect(await meter.query("*OPC?")).toBe("1");
});
