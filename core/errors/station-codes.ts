import type { CodeList } from "./code-list.ts";

export const STATION_CODES = {
  settings_invalid: { status: 400, meaning: "station.yaml, or another file of the station, breaks its format." },
  station_offline: { status: 409, meaning: "The station's agent is not connected to the server." },
  station_busy: { status: 409, meaning: "A unit is under test in that slot, or the station is stopping." },
  no_procedure: { status: 409, meaning: "The station has no deployment or local folder for the procedure." },
  double_scan: { status: 409, meaning: "The same serial number was scanned twice within a second." },
  serial_in_other_slot: { status: 409, meaning: "That serial number is already in another slot." },
  nothing_to_start: { status: 409, meaning: "No unit has been scanned, or there is none to run again." },
  sign_in_required: { status: 409, meaning: "This station starts no unit until an operator has signed in." },
  sign_in_refused: { status: 401, meaning: "The badge or PIN is not known to the station." },
  requirement_not_met: { status: 409, meaning: "The unit's latest run of a required procedure did not pass." },
  requirement_unknown: {
    status: 409,
    meaning: "The server is away and the station has no earlier result for the unit.",
  },
  pairing_required: { status: 401, meaning: "A screen on another computer has to give the station's pairing code." },
  protocol_mismatch: { status: 400, meaning: "The agent and the server speak different versions of the link." },
} as const satisfies CodeList;
