import { z } from "zod";

export const LARGEST_ASSET_BYTES = 16 * 1024 * 1024;

/** A picture of a procedure. */
export const asset = z.object({ content_type: z.string().regex(/^image\/[\w.+-]+$/), bytes: z.instanceof(Uint8Array) });
export type Asset = z.output<typeof asset>;

/** An SVG that is opened by its address is a document. The sandbox keeps it from running script or having our origin. */
export function assetHeaders({ content_type }: Asset): Record<string, string> {
  return {
    "content-type": content_type,
    "content-security-policy": "sandbox; default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'",
    "x-content-type-options": "nosniff",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "private, no-cache",
  };
}
