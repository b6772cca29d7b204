import { ImageOff } from "lucide-react";
import { type CSSProperties, useState } from "react";
import { useStation } from "../link/station-context.ts";
import { useWording } from "../text/wording.ts";

/** A size as a procedure writes it. A bare number is in pixels. */
export function cssWidth(size: string | undefined): string | undefined {
  return size !== undefined && /^[\d.]+$/.test(size) ? `${size}px` : size;
}

/** A percentage is of the screen's height. */
export function cssHeight(size: string | undefined): string | undefined {
  return cssWidth(size)?.replace("%", "vh");
}

/** Width over height, or undefined for `auto`. */
export function ratioOf(aspect: string | undefined): number | undefined {
  if (aspect === "square") return 1;
  const [width = Number.NaN, height = 1] = (aspect ?? "auto").split("/").map(Number);
  return width > 0 && height > 0 ? width / height : undefined;
}

interface PictureProps {
  source: string;
  alt: string;
  style: CSSProperties;
}

/** Always an `img`, in which an SVG can run no script. */
export function Picture({ source, alt, style }: PictureProps) {
  const { imageUrl } = useStation();
  const { t } = useWording();
  const [broken, setBroken] = useState<string>();
  if (broken === source) {
    return (
      <span
        style={style}
        className="flex flex-col items-center justify-center gap-2 rounded-lg bg-op-soft p-3 text-center text-op-muted text-sm"
      >
        <ImageOff aria-hidden className="size-8" />
        {t("pictureMissing")}
      </span>
    );
  }
  return (
    // biome-ignore lint/performance/noImgElement: the agent's own page has no Next.js
    <img
      src={imageUrl(source)}
      alt={alt}
      style={style}
      draggable={false}
      referrerPolicy="no-referrer"
      className="mx-auto min-w-0 rounded-lg"
      onError={() => setBroken(source)}
    />
  );
}
