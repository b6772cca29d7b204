import { isMap } from "../../core/format/json.ts";
import type { Driver, Plug } from "../../core/format/procedure.ts";
import { type Members, objectType } from "./type-text.ts";

type Config = Plug["config"];

function serialMessage({ protocol, framing = "line" }: Config): string {
  if (protocol) return "J.Unchecked";
  return framing === "line" ? "string" : "Buffer";
}

/** With no registers in the procedure, the station names them, and so any name has to be allowed. */
function modbusRegisters({ registers }: Config): string {
  const members = Object.entries(isMap(registers) ? registers : {}).map(([name, register]): Members[number] => {
    const isBit = isMap(register) && (register.table === "coil" || register.table === "discrete");
    return [name, isBit ? "boolean" : "number"];
  });
  return members.length > 0 ? `<${objectType(members)}>` : "";
}

const CLASSES: Record<Driver, (config: Config) => string> = {
  serial: (config) => `SerialDevice<${serialMessage(config)}>`,
  scpi: () => "Scpi",
  modbus: (config) => `Modbus${modbusRegisters(config)}`,
  hart: () => "Hart",
  ssh: () => "Ssh",
};

export function driverType(driver: Driver, config: Config): string {
  return `import("jigline/devices").${CLASSES[driver](config)}`;
}
