import { ExternalLink, File } from "lucide-react";
import type { ReactNode } from "react";
import type { AttachmentOutput } from "../../core/api/attachments.ts";
import { formatBytes } from "../../core/display/format-number.ts";
import type { RecordAttachment } from "../../core/run/record.ts";
import { isWebAddress } from "../ui/paths.ts";
import { Picture } from "./picture.tsx";

const PICTURE = /^image\/(png|jpeg|gif|webp)$/;
const LARGEST_PREVIEW_BYTES = 10_000_000;

interface AttachmentListProps {
  stored: AttachmentOutput[];
  /** What a run's record names: links, and files that may not have arrived yet. */
  named?: RecordAttachment[];
  control?: (attachment: AttachmentOutput) => ReactNode;
}

export function AttachmentList({ stored, named = [], control }: AttachmentListProps) {
  const elsewhere = named.filter(({ id, name }) => !stored.some((one) => one.id === id || one.name === name));
  return (
    <ul className="divide-y">
      {stored.map((attachment) => {
        const { id, name, size, content_type, download_url: url } = attachment;
        const preview = url && PICTURE.test(content_type ?? "") && (size ?? 0) < LARGEST_PREVIEW_BYTES;
        return (
          <li key={id} className="px-4 py-2">
            <Line note={url && size !== null ? formatBytes(size) : "Not uploaded yet"} control={control?.(attachment)}>
              {url ? (
                <a href={url} download={name} className="text-accent hover:underline">
                  {name}
                </a>
              ) : (
                name
              )}
            </Line>
            {preview && <Picture url={url} alt={`Preview of ${name}`} />}
          </li>
        );
      })}
      {elsewhere.map(({ id, name, url }) => (
        <li key={id} className="px-4 py-2">
          <Line link={Boolean(url)} note={url ? "Link" : "Not uploaded yet"}>
            {isWebAddress(url) ? (
              <a href={url} target="_blank" rel="noreferrer" className="text-accent hover:underline">
                {name}
              </a>
            ) : (
              `${name} ${url ?? ""}`
            )}
          </Line>
        </li>
      ))}
    </ul>
  );
}

function Line({
  link,
  note,
  control,
  children,
}: {
  link?: boolean;
  note: string;
  control?: ReactNode;
  children: ReactNode;
}) {
  const Icon = link ? ExternalLink : File;
  return (
    <div className="flex min-h-6 items-center gap-2">
      <Icon className="size-3.5 shrink-0 text-muted" />
      <span className="wrap-anywhere flex-1">{children}</span>
      <span className="shrink-0 text-muted text-xs">{note}</span>
      {control}
    </div>
  );
}
