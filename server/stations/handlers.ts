import type { Handlers } from "../api/handler.ts";
import { badgeHandlers } from "./badges.ts";
import { credentialHandlers } from "./credentials.ts";
import { linkHandlers } from "./links.ts";
import { stationReadHandlers } from "./read.ts";
import { remoteControlHandlers } from "./remote-control.ts";
import { requirementHandlers } from "./requirements.ts";
import { stationWriteHandlers } from "./write.ts";

export const stationHandlers = {
  ...stationReadHandlers,
  ...stationWriteHandlers,
  ...linkHandlers,
  ...credentialHandlers,
  ...remoteControlHandlers,
  ...badgeHandlers,
  ...requirementHandlers,
} satisfies Handlers;
