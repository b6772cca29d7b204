/** The `config` of each built-in driver. They are lazy, so that a procedure with no driver does not pay to build them. */
import { z } from "zod";
import { DAY_MS } from "../../time-units.ts";
import type { Driver } from "../procedure.ts";
import * as scalar from "../scalar-schemas.ts";

const MIB = 1024 * 1024;

// The scalar schemas take anything. These say what a TypeScript caller should give.
const whole = (min: number, max: number) => scalar.integer(min, max) as z.ZodType<number, number>;
const flag = scalar.boolean as z.ZodType<boolean, boolean>;
const name = z.string().min(1).max(4096);
const terminator = z.string().min(1).max(16);

function time(least: 0 | 1) {
  const inRange = scalar.duration.refine((ms) => ms >= least && ms <= DAY_MS, `must be from ${least}ms to 24h`);
  return inRange as z.ZodType<number, number | string>;
}

const usbId = () =>
  z
    .union([z.string(), z.number()])
    .refine(
      (id) => (typeof id === "string" ? /^(0x)?[0-9a-f]{1,4}$/i.test(id) : id === (id & 0xffff)),
      'must be four hex digits in quotes, such as "0403"',
    );

const serialKeys = () => ({
  path: name.optional(),
  usb: z
    .strictObject({ vendor_id: usbId().optional(), product_id: usbId().optional(), serial_number: name.optional() })
    .refine((usb) => Object.values(usb).some((id) => id !== undefined), "must name a vendor, product or serial number")
    .optional(),
  baud_rate: whole(1, 100_000_000).optional(),
  data_bits: z.literal([5, 6, 7, 8]).optional(),
  parity: z.enum(["none", "even", "odd", "mark", "space"]).optional(),
  stop_bits: z.literal([1, 1.5, 2]).optional(),
  flow_control: z.enum(["none", "rtscts", "xonxoff"]).optional(),
  dtr: flag.optional(),
  rts: flag.optional(),
});

const hostKeys = () => ({
  host: name.optional(),
  port: whole(1, 65_535).optional(),
  connect_timeout: time(1).default(5000),
  trace: flag.default(false),
});

const linkKeys = () => ({ ...serialKeys(), ...hostKeys(), lazy: flag.default(false) });

export const serialPortConfig = z.lazy(() => z.strictObject(serialKeys()));
export type SerialPortSettings = z.output<typeof serialPortConfig>;
export type LinkSettings = z.output<z.ZodObject<ReturnType<typeof linkKeys>>>;

export const serialConfig = z.lazy(() =>
  z.strictObject({
    ...linkKeys(),
    timeout: time(1).default(2000),
    framing: z.enum(["line", "slip", "cobs", "length", "none"]).optional(),
    max_length: whole(1, 16 * MIB).default(65_536),
    queue_size: whole(1, 1_000_000).default(1000),
    read_terminator: terminator.default("\n"),
    write_terminator: terminator.optional(),
    encoding: z.enum(["utf8", "latin1"]).default("utf8"),
    strict: flag.default(true),
    length_bytes: z.literal([1, 2, 3, 4]).default(2),
    length_endian: z.enum(["big", "little"]).default("big"),
    length_adjust: whole(-255, 255).default(0),
    protocol: name.optional(),
    type: name.optional(),
    send_type: name.optional(),
    receive_type: name.optional(),
    variables: z.record(z.string(), z.unknown()).optional(),
  }),
);

export const scpiConfig = z.lazy(() =>
  z.strictObject({
    ...linkKeys(),
    timeout: time(1).default(5000),
    completion_timeout: time(1).default(60_000),
    read_terminator: terminator.default("\n"),
    write_terminator: terminator.default("\n"),
    echo: flag.default(false),
    check_errors: flag.default(false),
    overload: z.enum(["nan", "infinity"]).default("nan"),
    resync: z.enum(["reconnect", "query"]).optional(),
    block_terminator: flag.default(true),
    max_length: whole(1, 256 * MIB).default(16 * MIB),
  }),
);

const register = () =>
  z.strictObject({
    address: whole(0, 65_535),
    table: z.enum(["holding", "input", "coil", "discrete"]).default("holding"),
    type: z.enum(["u16", "i16", "u32", "i32", "f32", "f64"]).default("u16"),
    word_order: z.enum(["big", "little"]).optional(),
    scale: z
      .number()
      .refine((scale) => scale !== 0, "must not be zero")
      .default(1),
    offset: z.number().default(0),
    unit: name.optional(),
    read_only: flag.default(false),
  });
export type RegisterSettings = z.output<ReturnType<typeof register>>;

export const modbusConfig = z.lazy(() =>
  z.strictObject({
    ...linkKeys(),
    timeout: time(1).default(1000),
    unit_id: whole(0, 255).default(1),
    framing: z.enum(["tcp", "rtu"]).optional(),
    echo: flag.default(false),
    word_order: z.enum(["big", "little"]).default("big"),
    registers: z.record(z.string(), register()).default({}),
  }),
);

const deviceSpecificCommand = () =>
  z.strictObject({
    number: whole(0, 65_535),
    request: name.optional(),
    reply: name.optional(),
    codes: z.record(z.string().regex(/^\d{1,3}$/, "must be a response code"), name).optional(),
    repeatable: flag.optional(),
  });

export const hartConfig = z.lazy(() =>
  z.strictObject({
    ...linkKeys(),
    poll_address: whole(0, 63).optional(),
    unique_id: z.string().optional(),
    tag: z.string().max(8).optional(),
    long_tag: z.string().max(32).optional(),
    master: z.enum(["primary", "secondary"]).default("primary"),
    short_frames: flag.default(false),
    preambles: whole(5, 40).optional(),
    timeout: time(1).optional(),
    retries: whole(0, 20).default(3),
    busy_timeout: time(1).default(30_000),
    busy_delay: time(0).default(200),
    gap: time(1).default(100),
    pause: time(0).default(75),
    keying: z
      .strictObject({
        active: z.enum(["high", "low"]).default("high"),
        lead: time(0).default(10),
        tail: time(0).default(10),
      })
      .optional(),
    protocol: name.optional(),
    commands: z.record(z.string(), deviceSpecificCommand()).default({}),
  }),
);

export const sshConfig = z.lazy(() =>
  z.strictObject({
    ...hostKeys(),
    username: name.optional(),
    password: z.string().optional(),
    private_key: z.string().optional(),
    private_key_file: name.optional(),
    passphrase: z.string().optional(),
    host_key: (scalar.listOf(name, 100) as z.ZodType<string[], string | string[]>).optional(),
    known_hosts: name.optional(),
    timeout: time(1).default(60_000),
    max_length: whole(1, 256 * MIB).default(16 * MIB),
  }),
);

export const DRIVER_CONFIGS: Record<Driver, z.ZodType> = {
  serial: serialConfig,
  scpi: scpiConfig,
  modbus: modbusConfig,
  hart: hartConfig,
  ssh: sshConfig,
};
