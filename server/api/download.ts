export interface DownloadOptions {
  contentType: string;
  fileName: string;
  size?: number;
  /** Shown in the browser, not saved. */
  inline?: boolean;
}

/** RFC 6266: a plain name for old clients, then the real one. */
function disposition(fileName: string, inline: boolean): string {
  const plain = fileName.replace(/[^\w .()+-]/g, "_");
  const encoded = encodeURIComponent(fileName).replace(/['()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
  return `${inline ? "inline" : "attachment"}; filename="${plain}"; filename*=UTF-8''${encoded}`;
}

/** Pulls from `content` only as fast as the reader takes it. An error midway breaks the connection, so it shows. */
export function download(content: AsyncIterable<Uint8Array | string>, options: DownloadOptions): Response {
  const pieces = content[Symbol.asyncIterator]();
  const stream = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const { done, value } = await pieces.next();
      if (done) controller.close();
      else controller.enqueue(typeof value === "string" ? Buffer.from(value) : value);
    },
    async cancel() {
      await pieces.return?.();
    },
  });
  const headers = {
    "content-type": options.contentType,
    "content-disposition": disposition(options.fileName, options.inline ?? false),
    ...(options.size === undefined ? { "transfer-encoding": "chunked" } : { "content-length": String(options.size) }),
  };
  return new Response(stream, { headers });
}
