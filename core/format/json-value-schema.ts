import { z } from "zod";
import type { Json } from "./json.ts";

/** Not z.json(), which would visit every point of a long series through a union. */
export const anyJson = z.unknown() as z.ZodType<Json>;
