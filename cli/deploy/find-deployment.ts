import { z } from "zod";
import type { Client } from "../../core/api/client.ts";
import { id as idSchema } from "../../core/api/fields.ts";
import { JiglineError } from "../../core/errors/error.ts";

export const deploymentArgument = z.string().trim().min(4).describe("The deployment's id, or the start of it");

export async function findDeploymentId(client: Client, start: string): Promise<string> {
  if (idSchema.safeParse(start).success) return start;
  const { data } = await client.deployments.list({ search_query: start, limit: 500 });
  const [found, ...others] = data.filter(({ id }) => id.startsWith(start.toLowerCase()));
  if (found && others.length === 0) return found.id;
  const message = `${found ? "More than one" : "No"} deployment has an id that starts with ${start}.`;
  throw new JiglineError(found ? "conflict" : "not_found", message, {
    argument: "deployment",
    suggestion: '"jigline deployments list" shows the ids.',
  });
}
