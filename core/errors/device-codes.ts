import type { CodeList } from "./code-list.ts";

export const DEVICE_CODES = {
  device_unreachable: { meaning: "A serial port could not be opened, or a device's host took no connection." },
  device_disconnected: { meaning: "A device was unplugged, or closed its connection, during a call." },
  device_timeout: { meaning: "A device did not answer in time." },
  device_refused: { meaning: "A device answered with an error of its own, or refused the login." },
  bad_reply: { meaning: "A device sent bytes that break its protocol, or more of them than are allowed." },
  messages_lost: { meaning: "A queue of incoming messages was full, so its oldest were dropped." },
  host_key_refused: { meaning: "An SSH host's key is unknown, revoked, or not the one expected." },
} as const satisfies CodeList;
