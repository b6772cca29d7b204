import type { SerialPortSettings } from "../../../core/format/schema/driver-schema.ts";
import { DeviceError } from "../device-error.ts";

type UsbIds = NonNullable<SerialPortSettings["usb"]>;

export interface ListedPort {
  path: string;
  vendorId?: string;
  productId?: string;
  serialNumber?: string;
}

export function usbText({ vendor_id = "*", product_id = "*", serial_number }: UsbIds): string {
  return `USB ${vendor_id}:${product_id}${serial_number ? ` ${serial_number}` : ""}`;
}

/** YAML makes a number of both `0x6001` and `6001`, so a number is tried in both readings. */
function isId(wanted: string | number | undefined, listed = ""): boolean {
  if (wanted === undefined) return true;
  const id = Number.parseInt(listed, 16);
  return id === wanted || id === Number.parseInt(String(wanted), 16);
}

function portText({ path, vendorId, productId, serialNumber }: ListedPort): string {
  return `${path} (${usbText({ vendor_id: vendorId, product_id: productId, serial_number: serialNumber })})`;
}

/** The one port with these ids. To take the first of several could test the unit in the next fixture. */
export function findUsbPort(usb: UsbIds, ports: readonly ListedPort[]): string {
  const matching = ports.filter(
    (port) =>
      isId(usb.vendor_id, port.vendorId) &&
      isId(usb.product_id, port.productId) &&
      (usb.serial_number === undefined || usb.serial_number === port.serialNumber),
  );
  const [first, second] = matching;
  if (first && !second) return first.path;
  if (second) {
    const message = `Several serial ports are ${usbText(usb)}: ${matching.map(portText).join(", ")}.`;
    throw new DeviceError("device_unreachable", message, { suggestion: 'Add "serial_number", or give "path".' });
  }
  const present = ports.filter(({ vendorId }) => vendorId).map(portText);
  throw new DeviceError("device_unreachable", `No serial port is ${usbText(usb)}.`, {
    suggestion: `Plug it in. The USB ports now present: ${present.join(", ") || "none"}.`,
  });
}
