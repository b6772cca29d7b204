/** The entry point of a TypeScript phase worker or plug host. */
import fs from "node:fs";
import { faultOf } from "../../sdk/describe-error.ts";
import { signalGroup } from "../process-tree.ts";
import type { ChildSettings } from "../protocol.ts";
import { Orders } from "./orders.ts";
import { Wire } from "./wire.ts";

const STANDARD_ERROR = 2;

const wire = new Wire();
let orders: Orders | undefined;

function listenForDebugger({ port, wait }: NonNullable<ChildSettings["debug"]>): void {
  const inspector = process.getBuiltinModule("node:inspector");
  inspector.open(port, "127.0.0.1");
  const address = inspector.url();
  const message = address ? `TypeScript debugger listening on ${address}` : `The debugger's port ${port} is busy.`;
  wire.send({ type: "notice", message });
  if (address && wait) inspector.waitForDebugger();
}

function onUncaught(error: unknown): void {
  if (orders?.blame(error)) return;
  fs.writeSync(STANDARD_ERROR, `${faultOf(error).trace}\n`);
  process.exit(1);
}

function exit(): void {
  // Registered last, so that the procedure's own exit handlers run before its child processes are killed.
  process.on("exit", () => signalGroup(process.pid, "SIGKILL"));
  process.exit(0);
}

// Ctrl+C and systemd signal every process. Only the engine may act on that, or teardown would find its plugs gone.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});
process.on("uncaughtException", onUncaught).on("unhandledRejection", onUncaught);

wire.listen(
  (message) => {
    if (message.type === "order") orders?.start(message.id, message.order);
    else if (message.type === "cancel") orders?.cancel(message.id);
    else {
      if (message.settings.debug) listenForDebugger(message.settings.debug);
      orders = new Orders(wire, message.settings);
    }
  },
  () => (orders ? orders.abandon().then(exit, exit) : exit()),
);
wire.send({ type: "hello", executable: process.execPath });
