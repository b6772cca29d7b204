import { z } from "zod";

export const EVENT_TYPES = [
  "run.created",
  "run.failed",
  "deployment.ready",
  "deployment.failed",
  "deployment.active",
  "station.online",
  "station.offline",
  "alert.raised",
  "alert.resolved",
] as const;
export type EventType = (typeof EVENT_TYPES)[number];

/** Something that happened on the server. `type`, `timestamp` and `data` are a webhook's body. */
export const serverEvent = z.object({
  /** The same each time that the event is handled. */
  id: z.guid(),
  type: z.enum(EVENT_TYPES),
  timestamp: z.string(),
  /** `id` is that of the run, deployment, station or alert. */
  data: z.looseObject({ id: z.string() }),
});
export type ServerEvent = z.output<typeof serverEvent>;
