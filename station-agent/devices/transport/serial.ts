import { isJiglineError, messageOf } from "../../../core/errors/error.ts";
import type { SerialPortSettings } from "../../../core/format/schema/driver-schema.ts";
import { DeviceError, misuse } from "../device-error.ts";
import { abandonable } from "../timing.ts";
import { type OpenPort, SerialConnection } from "./serial-connection.ts";
import type { Transport } from "./transport.ts";
import { findUsbPort, type ListedPort, usbText } from "./usb-port.ts";

/** The part of a `serialport` binding that is used here. Its mock binding fits too. */
export interface SerialBinding {
  list(): Promise<ListedPort[]>;
  open(options: ReturnType<typeof openOptions>): Promise<OpenPort>;
}

const DEFAULT_BAUD_RATE = 9600;

async function systemBinding(): Promise<SerialBinding> {
  const { SerialPort } = await import("serialport");
  return SerialPort.binding;
}

function openOptions(path: string, settings: SerialPortSettings) {
  const { baud_rate = DEFAULT_BAUD_RATE, data_bits = 8, parity = "none", stop_bits = 1, flow_control } = settings;
  const software = flow_control === "xonxoff";
  const flow = { rtscts: flow_control === "rtscts", xon: software, xoff: software };
  return { path, baudRate: baud_rate, dataBits: data_bits, parity, stopBits: stop_bits, ...flow };
}

/** How long one byte takes on the wire, with its start, parity and stop bits. */
export function characterMs(settings: SerialPortSettings): number {
  const { baudRate, dataBits, parity, stopBits } = openOptions("", settings);
  return (1000 * (1 + dataBits + (parity === "none" ? 0 : 1) + stopBits)) / baudRate;
}

/** The binding's errors have no code, only the system's words. */
function cureFor(message: string): string {
  if (/lock|busy|access denied/i.test(message)) return "Close the other program or plug that has the port open.";
  if (/permission/i.test(message)) return "Add this user to the port's group, which is often dialout.";
  return "Check that the device is plugged in, and the name of its port.";
}

/** A port named by `usb` is looked up at each connection, since it may come back under another path. */
export function serialTransport(settings: SerialPortSettings, binding?: SerialBinding): Transport {
  const place = settings.path ?? settings.usb;
  if (place === undefined) throw misuse('A serial port needs "path" or "usb".');
  const name = typeof place === "string" ? place : usbText(place);

  async function openPort(): Promise<OpenPort> {
    try {
      const system = binding ?? (await systemBinding());
      const path = typeof place === "object" ? findUsbPort(place, await system.list()) : name;
      return await system.open(openOptions(path, settings));
    } catch (cause) {
      if (isJiglineError(cause)) throw cause;
      const reason = messageOf(cause).replace(/^Error:? /, "");
      const message = `The serial port ${name} cannot be opened: ${reason}.`;
      throw new DeviceError("device_unreachable", message, { suggestion: cureFor(reason), cause });
    }
  }

  return {
    name,
    isSocket: false,
    connect(receiver, signal) {
      const opening = openPort().then((port) =>
        SerialConnection.start(port, receiver, settings, characterMs(settings)),
      );
      return abandonable(opening, signal).catch((error: unknown) => {
        // A port that opens after all must not stay locked.
        opening.then((connection) => connection.close()).catch(() => {});
        throw error;
      });
    },
  };
}
