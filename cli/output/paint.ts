import { styleText } from "node:util";

type Style = Parameters<typeof styleText>[0];

/** Colour only for a terminal whose user has not set NO_COLOR. */
export function paint(style: Style, text: string, stream: NodeJS.WriteStream = process.stdout): string {
  const wanted = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  return wanted ? styleText(style, text, { validateStream: false }) : text;
}

/** Users' text without the control characters that a terminal would obey. Line breaks stay. */
export function inert(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, "\uFFFD");
}
