import { CLI_CODES } from "./cli-codes.ts";
import type { CodeEntry } from "./code-list.ts";
import { CODEC_CODES } from "./codec-codes.ts";
import { COMMON_CODES } from "./common-codes.ts";
import { DATA_CODES } from "./data-codes.ts";
import { DEPLOYMENT_CODES } from "./deployment-codes.ts";
import { DEVICE_CODES } from "./device-codes.ts";
import { PROCEDURE_CODES } from "./procedure-codes.ts";
import { RUN_CODES } from "./run-codes.ts";
import { SERVER_CODES } from "./server-codes.ts";
import { STATION_CODES } from "./station-codes.ts";
import { WORKER_CODES } from "./worker-codes.ts";

/** Every error code, under the heading that it has in the error reference. */
export const CODES_BY_AREA = {
  General: COMMON_CODES,
  "Command line": CLI_CODES,
  Procedures: PROCEDURE_CODES,
  Runs: RUN_CODES,
  "Phases and plugs": WORKER_CODES,
  Codecs: CODEC_CODES,
  Devices: DEVICE_CODES,
  Stations: STATION_CODES,
  Server: SERVER_CODES,
  Deployments: DEPLOYMENT_CODES,
  "Webhooks, import and backup": DATA_CODES,
};

type Area = keyof typeof CODES_BY_AREA;
export type ErrorCode = { [A in Area]: keyof (typeof CODES_BY_AREA)[A] }[Area];

export const CODES: Record<ErrorCode, CodeEntry> = Object.assign({}, ...Object.values(CODES_BY_AREA));
