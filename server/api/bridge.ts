// Next.js holds its own copy of every module, and cannot ship Prisma's. So pages import no server code that holds
// state or needs a package, and reach the running server through globalThis.
import type { InputOf, OperationName, OutputOf } from "../../core/api/table.ts";

export interface Bridge {
  /** Calls an operation as whoever sent `headers`, the page's request headers. A refusal throws a `JiglineError`. */
  call<Name extends OperationName>(name: Name, input: InputOf<Name>, headers: Headers): Promise<OutputOf<Name>>;
}

const KEY = Symbol.for("jigline.bridge");
const holder = globalThis as { [KEY]?: Bridge };

export function installBridge(installed: Bridge): void {
  holder[KEY] = installed;
}

export function bridge(): Bridge {
  const installed = holder[KEY];
  if (!installed) throw new Error("The dashboard runs only inside `jigline serve`.");
  return installed;
}
