import { z } from "zod";

// A name ends in a letter, so that a mistyped address such as 10.1.2 is not taken for one.
const HOST_NAME = /^(\*\.)?([a-z0-9_-]+\.)*[a-z0-9_-]*[a-z_][a-z0-9_-]*\.?$/i;
const FORMS = [z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6(), z.string().regex(HOST_NAME)];

/** One entry of the list of private hosts and ranges that webhooks may reach. */
export const allowedHost = z
  .string()
  .trim()
  .max(255)
  .refine((entry) => FORMS.some((form) => form.safeParse(entry).success), {
    error: "Expected a host, an address or a range with no port, such as mes.example.com, 10.1.2.3 or 10.20.0.0/16.",
  });
