import { chartSeries } from "../../core/format/chart.ts";
import type { Component } from "../../core/format/components.ts";
import { isMap } from "../../core/format/json.ts";
import { type LocalText, localize } from "../../core/format/local-text.ts";
import { bar, type Line, type Style, styled } from "./lines.ts";

const COLOURS: Partial<Record<NonNullable<Component["color"]>, Style>> = {
  zinc: "gray",
  red: "red",
  orange: "yellow",
  yellow: "yellow",
  green: "green",
  lime: "greenBright",
  sky: "cyan",
  blue: "blue",
  violet: "magenta",
  purple: "magenta",
  pink: "magentaBright",
};
const LEVELS = "▁▂▃▄▅▆▇█";
const SPARK_WIDTH = 40;

function textOf(value: unknown, language: string): string {
  if (isMap(value) && Object.values(value).every((text) => typeof text === "string"))
    return localize(value as LocalText, language);
  return typeof value === "object" && value !== null ? JSON.stringify(value) : String(value ?? "");
}

/** A terminal cannot draw a picture, so it says where the picture is. */
export function pictureText(image: string): string {
  return `[picture: ${image.startsWith("data:") ? "embedded" : image}]`;
}

const rounded = (value: number) => Number(value.toPrecision(5));

function sparkline(series: (number | null)[]): string {
  const points = series.filter((point) => point !== null);
  const last = points.at(-1);
  if (last === undefined) return "no points yet";
  const [low, high] = [points.reduce((a, b) => Math.min(a, b)), points.reduce((a, b) => Math.max(a, b))];
  const width = Math.min(SPARK_WIDTH, points.length);
  const marks = Array.from({ length: width }, (_, column) => {
    const point = points[Math.ceil(((column + 1) * points.length) / width) - 1] ?? low;
    return LEVELS[high > low ? Math.round(((point - low) / (high - low)) * (LEVELS.length - 1)) : 3];
  });
  return `${marks.join("")} ${rounded(last)} (${rounded(low)} … ${rounded(high)})`;
}

function valueSpans(component: Component, value: unknown, language: string): Line {
  const { type, min = 0, max = 100, color = "default", size = "base" } = component;
  if (type === "image") return [value ? pictureText(textOf(value, language)) : ""];
  if (type === "progress") {
    const fraction = Math.min(1, Math.max(0, (Number(value ?? min) - min) / (max - min) || 0));
    return [`${bar(fraction)} ${Math.round(fraction * 100)}%`];
  }
  if (type === "chart") {
    const { series } = chartSeries(value);
    return series.map(({ name, y }, index) => `${index > 0 ? "\n" : ""}${name ? `${name} ` : ""}${sparkline(y)}`);
  }
  const [text, suffix] = [textOf(value, language), localize(component.suffix, language)];
  const style = COLOURS[color] ?? (size.endsWith("xl") ? "bold" : undefined);
  return [localize(component.prefix, language) ?? "", style ? styled(style, text) : text, suffix ? ` ${suffix}` : ""];
}

/** A display with the value that the phase has set, or else its default. */
export function displayLine(component: Component, value: unknown, language: string): Line {
  const label = localize(component.label, language);
  return ["  ", label ? `${label}: ` : "", ...valueSpans(component, value ?? component.default_value, language)];
}

export function descriptionLines({ description }: Component, language: string): Line[] {
  return description ? [["    ", styled("dim", localize(description, language))]] : [];
}
