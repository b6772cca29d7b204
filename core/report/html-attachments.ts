import { formatBytes } from "../display/format-number.ts";
import type { RecordAttachment, RunRecord } from "../run/record.ts";
import { link, table } from "./html-parts.ts";
import { markup, type Part } from "./markup.ts";

/** So that the page can still be mailed. What does not fit is listed by name. */
const EMBEDDED_BYTES = 20_000_000;
/** SVG is safe here, since a browser runs no script in an `img`. */
const PICTURE = /^image\/(png|jpeg|gif|webp|bmp|svg\+xml)$/;

export type ReadAttachment = (record: RunRecord, attachment: RecordAttachment) => Promise<Uint8Array | undefined>;

/** Puts attachments into one page, for as long as it has room. */
export class AttachmentEmbedder {
  private room = EMBEDDED_BYTES;

  constructor(private readonly read: ReadAttachment | undefined) {}

  async section(record: RunRecord): Promise<Part> {
    const rows: Part[][] = [];
    const pictures: Part[] = [];
    for (const attachment of record.attachments ?? []) {
      const { name, mimetype, size, url } = attachment;
      const content = url ? undefined : await this.base64Of(record, attachment);
      // As plain bytes, so that an attached page is saved and never opened with the report's rights.
      const download =
        content !== undefined &&
        markup`<a download="${name}" href="data:application/octet-stream;base64,${content}">${name}</a>`;
      const isPicture = content !== undefined && PICTURE.test(mimetype);
      if (isPicture)
        pictures.push(
          markup`<figure><figcaption>${name}</figcaption><img alt="${name}" src="data:${mimetype};base64,${content}"></figure>`,
        );
      const absent = !url && content === undefined && markup`<small>Not included in this page</small>`;
      rows.push([
        [(!isPicture && download) || link(url, name), absent],
        url ?? mimetype,
        size !== undefined && formatBytes(size),
      ]);
    }
    return rows.length > 0 && [table("plain", ["Name", "Type or address", "Size"], rows), pictures];
  }

  private async base64Of(record: RunRecord, attachment: RecordAttachment): Promise<string | undefined> {
    const bytes = (attachment.size ?? 0) <= this.room ? await this.read?.(record, attachment) : undefined;
    if (!bytes || bytes.length > this.room) return undefined;
    this.room -= bytes.length;
    return base64(bytes);
  }
}

function base64(bytes: Uint8Array): string {
  const CHUNK = 8192;
  let binary = "";
  for (let start = 0; start < bytes.length; start += CHUNK)
    binary += String.fromCharCode(...bytes.subarray(start, start + CHUNK));
  return btoa(binary);
}
