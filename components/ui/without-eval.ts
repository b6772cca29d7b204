import { z } from "zod";

// Zod tries `new Function` as it builds its first schema, which the content security policy reports as a violation.
if (typeof window !== "undefined") z.config({ jitless: true });
