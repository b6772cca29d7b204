import { z } from "zod";

// zod tries `new Function` as its first schema is made, which the page's content security policy would report.
z.config({ jitless: true });
