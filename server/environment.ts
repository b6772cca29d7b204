import { z } from "zod";
import { allowedHost } from "../core/api/webhook-allow.ts";
import { parseInput } from "../core/errors/parse-input.ts";
import { LOG_LEVELS } from "./http/log.ts";
import type { ServerOptions } from "./start.ts";

const variables = z.object({
  DATABASE_URL: z.string().optional(),
  JIGLINE_SECRET_KEY: z.string().min(32).optional(),
  JIGLINE_PUBLIC_URL: z
    .string()
    .refine((url) => /^https?:\/\/[^/?#@]+\/?$/.test(url) && URL.canParse(url), {
      error: "Expected an address with no path, such as https://jigline.example.com.",
    })
    .optional(),
  JIGLINE_LOG_LEVEL: z.enum(LOG_LEVELS).optional(),
  JIGLINE_WEBHOOK_ALLOW: z
    .string()
    .transform((list) => list.split(/[\s,]+/).filter(Boolean))
    .pipe(z.array(allowedHost))
    .optional(),
  JIGLINE_ADMIN_EMAIL: z.string().optional(),
  JIGLINE_ADMIN_PASSWORD: z.string().optional(),
  JIGLINE_API_KEY: z.string().optional(),
});

/** An empty variable counts as unset. */
export function optionsFromEnvironment(
  environment: Record<string, string | undefined> = process.env,
): Omit<ServerOptions, "dataFolder" | "port"> {
  const set = parseInput(variables, Object.fromEntries(Object.entries(environment).filter(([, value]) => value)));
  return {
    databaseUrl: set.DATABASE_URL,
    secretKey: set.JIGLINE_SECRET_KEY,
    publicUrl: set.JIGLINE_PUBLIC_URL,
    logLevel: set.JIGLINE_LOG_LEVEL,
    webhookAllow: set.JIGLINE_WEBHOOK_ALLOW,
    firstAdmin: { email: set.JIGLINE_ADMIN_EMAIL, password: set.JIGLINE_ADMIN_PASSWORD, apiKey: set.JIGLINE_API_KEY },
  };
}
