import { z } from "zod";
import type { Rollout } from "../database/generated/client.ts";

const returns = z.record(z.string(), z.string().nullable());

/** The id of each of a rollout's first stations, with the deployment that an abort returns it to. */
export function returnsOf({ stations }: Rollout): z.output<typeof returns> {
  return returns.parse(stations);
}
