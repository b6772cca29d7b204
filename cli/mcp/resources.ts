import type { Server } from "@modelcontextprotocol/sdk/server/index.js";
import {
  ErrorCode,
  ListResourcesRequestSchema,
  McpError,
  ReadResourceRequestSchema,
  SubscribeRequestSchema,
  UnsubscribeRequestSchema,
} from "@modelcontextprotocol/sdk/types.js";

export interface JsonResource {
  uri: string;
  name: string;
  description: string;
  value: { toJSON(): object };
}

const mimeType = "application/json";

/** Serves the resources, and returns the function that tells subscribers of a change. */
export function serveResources(server: Server, resources: JsonResource[]): (uri: string) => void {
  const subscribed = new Set<string>();
  const find = (uri: string): JsonResource => {
    const resource = resources.find((each) => each.uri === uri);
    if (resource) return resource;
    const known = resources.map((each) => each.uri).join(", ");
    throw new McpError(ErrorCode.InvalidParams, `There is no resource ${uri}. The resources are ${known}.`);
  };
  server.setRequestHandler(ListResourcesRequestSchema, () => ({
    resources: resources.map(({ uri, name, description }) => ({ uri, name, description, mimeType })),
  }));
  server.setRequestHandler(ReadResourceRequestSchema, ({ params: { uri } }) => ({
    contents: [{ uri, mimeType, text: JSON.stringify(find(uri).value) }],
  }));
  server.setRequestHandler(SubscribeRequestSchema, ({ params: { uri } }) => {
    subscribed.add(find(uri).uri);
    return {};
  });
  server.setRequestHandler(UnsubscribeRequestSchema, ({ params: { uri } }) => {
    subscribed.delete(uri);
    return {};
  });
  return (uri) => {
    // A host that has gone cannot be told, and its leaving is handled where the transport closes.
    if (subscribed.has(uri)) server.sendResourceUpdated({ uri }).catch(() => {});
  };
}
