import { type Markup, markup, type Part } from "./markup.ts";

const TONES = new Map(
  Object.entries({
    PASS: "pass",
    FAIL: "fail",
    TIMEOUT: "fail",
    ERROR: "fail",
    MARGINAL: "warn",
    ABORTED: "warn",
    "NOT VERIFIED": "warn",
  }),
);
/** A requirement may link into another tool by a scheme of its own, so only those that can run code are barred. */
const SAFE_LINK = /^(?!javascript:|vbscript:|data:|blob:)[a-z][a-z\d+.-]*:/i;

export function toneOf(word: string): string {
  return TONES.get(word) ?? "quiet";
}

export function outcomeWord(word: string): Markup {
  return markup`<span class="word ${toneOf(word)}">${word}</span>`;
}

export function link(url: string | undefined, text: string): Part {
  return url && SAFE_LINK.test(url) ? markup`<a href="${url}" rel="noreferrer">${text}</a>` : text;
}

/** Nothing when there are no rows. The last column of a `judged` table is an outcome. */
export function table(kind: "judged" | "log" | "plain", headings: string[], rows: Part[][]): Markup | false {
  const body = rows.map((cells) => markup`<tr>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`);
  const head = headings.map((heading) => markup`<th scope="col">${heading}</th>`);
  return (
    rows.length > 0 && markup`<table class="${kind}"><thead><tr>${head}</tr></thead><tbody>\n${body}</tbody></table>`
  );
}

/** Nothing when there is no content. */
export function titled(title: string, content: Part): Markup | false {
  return Boolean(content) && markup`<h2>${title}</h2>\n${content}\n`;
}
