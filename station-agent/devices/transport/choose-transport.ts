import type { LinkSettings, SerialPortSettings } from "../../../core/format/schema/driver-schema.ts";
import { misuse } from "../device-error.ts";
import { serialTransport } from "./serial.ts";
import { tcpTransport } from "./tcp.ts";
import type { Transport } from "./transport.ts";

/** What is usual for a protocol. */
export type LinkDefaults = SerialPortSettings & { port?: number };

export function chooseTransport(settings: LinkSettings, defaults: LinkDefaults): Transport {
  const given = Object.fromEntries(Object.entries(settings).filter(([, value]) => value !== undefined));
  const ways = ["path", "usb", "host"].filter((key) => key in given);
  if (ways.length !== 1) {
    const fault = ways.length === 0 ? "does not say where the device is" : `has both "${ways[0]}" and "${ways[1]}"`;
    throw misuse(
      `The config ${fault}.`,
      'Give one of "path", "usb" and "host", in the procedure or in station.yaml. There, null takes a key away.',
    );
  }
  const { host, port = defaults.port } = settings;
  if (host === undefined) return serialTransport({ ...defaults, ...given });
  if (port === undefined) throw misuse(`The config has no "port" for the host ${host}.`, 'Add "port".');
  return tcpTransport({ host, port });
}
