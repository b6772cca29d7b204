import { z } from "zod";
import { importRequest } from "../../core/api/imports.ts";
import { ROLES } from "../../core/api/rules.ts";
import { defineJob } from "../jobs/job.ts";
import { abandonImport, runImport } from "./run-import.ts";

const MOST_ATTEMPTS = 4;

export const importJob = defineJob({
  name: "import",
  payload: z.object({
    id: z.guid(),
    actor: z.object({
      kind: z.literal("user"),
      id: z.guid(),
      name: z.string(),
      email: z.string(),
      role: z.enum(ROLES),
    }),
    request: importRequest,
  }),
  async run(context, task, attempt) {
    if (attempt > MOST_ATTEMPTS) await abandonImport(context, task.id);
    else await runImport(context, task);
  },
});
