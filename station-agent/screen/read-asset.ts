import fs from "node:fs";
import path from "node:path";
import { JiglineError } from "../../core/errors/error.ts";
import { type Asset, LARGEST_ASSET_BYTES } from "../../core/live/asset.ts";

const IMAGE_TYPES: Record<string, string> = {
  ".apng": "image/apng",
  ".avif": "image/avif",
  ".bmp": "image/bmp",
  ".gif": "image/gif",
  ".ico": "image/x-icon",
  ".jpeg": "image/jpeg",
  ".jpg": "image/jpeg",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".webp": "image/webp",
};

const typeOf = (file: string): string | undefined => IMAGE_TYPES[path.extname(file).toLowerCase()];

/** The real path, after links are followed, or undefined where that leaves the folder. */
async function fileWithin(folder: string, name: string): Promise<string | undefined> {
  const root = await fs.promises.realpath(folder);
  // Joined, never resolved: on Windows, even looking at \\host\share would sign in to that host.
  const inside = path.isAbsolute(name) ? path.relative(folder, name) : name;
  const file = await fs.promises.realpath(path.join(root, inside.replaceAll("\\", "/")));
  return file.startsWith(path.join(root, path.sep)) ? file : undefined;
}

/** Only a picture, and only from inside the procedure's folder. Every other case is the same `not_found`. */
export async function readAsset(folder: string | undefined, name: string): Promise<Asset> {
  const file = folder && (await fileWithin(folder, name).catch(() => undefined));
  const content_type = file && typeOf(file);
  const stat = content_type ? await fs.promises.stat(file) : undefined;
  if (!file || !content_type || !stat?.isFile()) {
    throw new JiglineError("not_found", "That picture was not found in the procedure's folder.", { argument: "path" });
  }
  if (stat.size > LARGEST_ASSET_BYTES) {
    const constraint = `at most ${LARGEST_ASSET_BYTES / 2 ** 20} MiB`;
    throw new JiglineError("too_large", `A picture may be ${constraint}.`, { argument: "path", constraint });
  }
  return { content_type, bytes: await fs.promises.readFile(file) };
}
