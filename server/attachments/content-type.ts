import { getMimeType } from "hono/utils/mime";

const UNKNOWN = "application/octet-stream";
const MEDIA_TYPE = /^[a-z0-9][\w.+-]{0,80}\/[a-z0-9][\w.+-]{0,120}$/;
/** What clients send when they know nothing. */
const MEANINGLESS = [UNKNOWN, "application/x-www-form-urlencoded"];
const HARMLESS = /^(image\/(png|jpeg|gif|webp|avif|bmp)|text\/plain)$/;
/** A script tag or a worker ignores Content-Disposition. SVG is spared, since an `img` runs nothing in it. */
const RUNNABLE = /html|script|[/+]xml$|css|wasm/;

export function contentTypeOf(name: string, ...claims: (string | null | undefined)[]): string {
  const types = [...claims, getMimeType(name)].map((claim) => claim?.split(";")[0]?.trim().toLowerCase() ?? "");
  return types.find((type) => MEDIA_TYPE.test(type) && !MEANINGLESS.includes(type)) ?? UNKNOWN;
}

/** How to send an upload back so that it cannot run in our origin. The API's sandbox policy is the second guard. */
export function safeDelivery(type: string | null): { contentType: string; inline: boolean } {
  if (!type || (RUNNABLE.test(type) && type !== "image/svg+xml")) return { contentType: UNKNOWN, inline: false };
  return { contentType: type === "text/plain" ? "text/plain; charset=utf-8" : type, inline: HARMLESS.test(type) };
}
