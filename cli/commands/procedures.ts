import { z } from "zod";
import { procedureOperations } from "../../core/api/procedures.ts";
import { table } from "../output/table.ts";
import { pagingFlags, withNextPage } from "../server/paging.ts";
import { defineServerCommand } from "../server/server-command.ts";

const list = defineServerCommand({
  name: "procedures list",
  summary: "List the server's procedures",
  example: "jigline procedures list",
  effect: "read-only",
  input: z.object({ search: z.string().optional().describe("Part of a name"), ...pagingFlags }),
  output: procedureOperations["procedures.list"].output,
  run: ({ search, ...page }, { client }) => client.procedures.list({ search_query: search, ...page }),
  print({ data, meta }) {
    const rows = table(
      data,
      {
        Name: (procedure) => procedure.name,
        Runs: (procedure) => procedure.runs_count,
        Repository: (procedure) => procedure.repository_url,
        Id: (procedure) => procedure.id,
      },
      'No procedure matches. "jigline deploy" creates one.',
    );
    return withNextPage(rows, meta);
  },
});

export const commands = [list];
