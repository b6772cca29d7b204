import { clsx } from "clsx";
import { memo, useId } from "react";
import type { Component } from "../../../core/format/components.ts";
import { isMap, type Json, own } from "../../../core/format/json.ts";
import type { PromptState } from "../../../core/run/state.ts";
import { Caption } from "../controls/caption.tsx";
import { fractionOf, ProgressBar } from "../controls/progress-bar.tsx";
import { useWording, type Wording } from "../text/wording.ts";
import { LiveChart } from "./live-chart.tsx";
import { cssHeight, cssWidth, Picture, ratioOf } from "./picture.tsx";

/** One step larger than their names say, to be read from two metres. */
const SIZES: Record<NonNullable<Component["size"]>, string> = {
  xs: "text-sm",
  sm: "text-base",
  base: "text-xl",
  lg: "text-2xl",
  xl: "text-3xl font-medium",
  "2xl": "text-4xl font-semibold",
  "3xl": "text-[3.5em] font-semibold leading-none",
  "4xl": "text-[4.5em] font-semibold leading-none",
};

/** Dark enough for 4.5:1 on white. */
const COLORS: Record<NonNullable<Component["color"]>, string> = {
  default: "text-op-ink",
  zinc: "text-zinc-600",
  red: "text-red-700",
  orange: "text-orange-700",
  yellow: "text-yellow-700",
  green: "text-green-700",
  lime: "text-lime-700",
  sky: "text-sky-700",
  blue: "text-blue-700",
  violet: "text-violet-700",
  purple: "text-purple-700",
  pink: "text-pink-700",
};

export function displayValue(prompt: PromptState, component: Component): Json | undefined {
  const set = own(prompt.values, component.key);
  return set === undefined ? component.default_value : set;
}

export function displayText(value: Json | undefined, { local }: Wording): string {
  if (typeof value !== "object" || value === null) return String(value ?? "");
  const isByLanguage =
    isMap(value) && Object.entries(value).every(([tag, text]) => /^[a-z]{2,3}\b/.test(tag) && typeof text === "string");
  return (isByLanguage && local(value as Record<string, string>)) || JSON.stringify(value);
}

interface DisplayProps {
  component: Component;
  value: Json | undefined;
}

/** A component that only shows something. Only the one whose value changed is drawn again. */
export const Display = memo(function Display({ component, value }: DisplayProps) {
  const { local, t } = useWording();
  const id = useId();
  const label = local(component.label);
  return (
    <div data-display={component.key} className="flex min-w-0 flex-col gap-1.5">
      <Caption
        id={id}
        label={label}
        description={local(component.description)}
        className="text-lg text-op-muted low:text-base"
      />
      {component.type === "text" && <LiveText component={component} value={value} />}
      {component.type === "image" && <LivePicture component={component} value={value} />}
      {component.type === "progress" && <LiveProgress component={component} value={value} />}
      {component.type === "chart" && <LiveChart component={component} value={value} label={label ?? t("chart")} />}
    </div>
  );
});

function LiveText({ component, value }: DisplayProps) {
  const { size = "base", color = "default", font } = component;
  return (
    <p
      className={clsx(
        "wrap-anywhere min-h-lh whitespace-pre-wrap tabular-nums",
        SIZES[size],
        COLORS[color],
        font === "monospace" && "font-mono",
      )}
    >
      {displayText(value, useWording())}
    </p>
  );
}

function LivePicture({ component, value }: DisplayProps) {
  const wording = useWording();
  const source = displayText(value, wording);
  if (!source) return null;
  const ratio = ratioOf(component.aspect);
  const height = cssHeight(component.height);
  // A picture is shrunk to the room that there is. It is cropped only to a shape that the procedure asked for.
  const room = "max(var(--op-target) * 2, 100cqh - var(--op-unit) * 5)";
  const fitted = ratio ? { maxWidth: `min(100%, ${room} * ${ratio})` } : { maxWidth: "100%", maxHeight: room };
  const style = {
    width: cssWidth(component.width) ?? "100%",
    aspectRatio: ratio,
    objectFit: component.fit ?? (ratio || height ? "cover" : "contain"),
    ...(height ? { height, maxWidth: "100%" } : fitted),
  };
  return <Picture source={source} alt={wording.local(component.label) ?? wording.t("picture")} style={style} />;
}

function LiveProgress({ component, value }: DisplayProps) {
  const { local, t } = useWording();
  const { min = 0, max = 100 } = component;
  const done = Number.isFinite(Number(value ?? min)) ? Number(value ?? min) : min;
  return (
    <div className="flex items-center gap-4">
      <ProgressBar
        label={local(component.label) ?? t("progress")}
        value={done}
        min={min}
        max={max}
        className="h-6 flex-1 rounded-lg"
      />
      <span className="w-[3.2em] text-end font-semibold text-2xl tabular-nums">
        {Math.floor(fractionOf(done, min, max) * 100 + 1e-9)}%
      </span>
    </div>
  );
}
