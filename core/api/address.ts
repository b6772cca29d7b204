import { type Operation, pathKeys, takesJsonBody } from "./operation.ts";

function queryOf(fields: Record<string, unknown>): string {
  const query = new URLSearchParams();
  for (const [key, value] of Object.entries(fields)) {
    for (const item of Array.isArray(value) ? value : [value]) {
      if (item === undefined || item === null) continue;
      query.append(key, typeof item === "object" ? JSON.stringify(item) : String(item));
    }
  }
  const text = query.toString();
  return text && `?${text}`;
}

/** Splits an operation's flat input into its address, from `/api` on, and what is left for a JSON body. */
export function addressOf(operation: Operation, input: object): { address: string; body: object | undefined } {
  const rest: Record<string, unknown> = { ...input };
  let path = `/api${operation.path}`;
  for (const key of pathKeys(operation)) {
    path = path.replace(`{${key}}`, encodeURIComponent(String(rest[key])));
    delete rest[key];
  }
  return takesJsonBody(operation) ? { address: path, body: rest } : { address: path + queryOf(rest), body: undefined };
}
