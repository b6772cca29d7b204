// Preloaded into an agent. It steps that one process's wall clock by the milliseconds on each line of its input.
import readline from "node:readline";

let offsetMs = Number(process.env.CLOCK_OFFSET_MS ?? 0);
const realNow = Date.now;

Date.now = () => realNow() + offsetMs;
globalThis.Date = new Proxy(Date, {
  construct: (target, given, kind) => Reflect.construct(target, given.length > 0 ? given : [Date.now()], kind),
});

readline.createInterface({ input: process.stdin }).on("line", (line) => {
  offsetMs = Number(line);
});
process.stdin.unref();
