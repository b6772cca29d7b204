import { Markup } from "./markup.ts";

/** Outcomes are words as well as colours, so a black-and-white print loses nothing. */
export const STYLE = new Markup(`
:root { --pass: #15803d; --fail: #b91c1c; --warn: #b45309; --quiet: #57606a; --line: #d8dde3; }
* { box-sizing: border-box; }
body { margin: 0 auto; padding: 32px; max-width: 900px; color: #16191d; background: #fff;
  font: 14px/1.45 system-ui, sans-serif; font-variant-numeric: tabular-nums; overflow-wrap: anywhere; }
a { color: #1d4ed8; }
h1 { margin: 0; font-size: 22px; }
h2 { margin: 28px 0 8px; padding-bottom: 4px; border-bottom: 2px solid #16191d; font-size: 16px; break-after: avoid; }
h3 { display: flex; gap: 12px; align-items: baseline; margin: 0; font-size: 14px; break-after: avoid; }
h3 .name { flex: 1; }
h3 .word { width: 84px; text-align: right; }
p { margin: 4px 0; }
article + article, nav + article { margin-top: 56px; break-before: page; }
header { display: flex; gap: 24px; justify-content: space-between; align-items: center; }
.verdict { flex: none; padding: 8px 20px; border: 3px solid; border-radius: 8px; font-size: 26px; font-weight: 700; }
.word { font-weight: 600; white-space: nowrap; }
.pass { color: var(--pass); }
.fail { color: var(--fail); }
.warn { color: var(--warn); }
.quiet { color: var(--quiet); font-weight: 400; }
.notice { margin: 12px 0 0; padding: 6px 12px; border-left: 4px solid; background: #f6f8fa; white-space: pre-wrap; }
dl { display: grid; grid-template-columns: repeat(auto-fill, minmax(160px, 1fr)); gap: 8px 20px; margin: 20px 0 0; }
dt { color: var(--quiet); font-size: 12px; }
dd { margin: 0; }
section.phase { padding: 10px 0; border-bottom: 1px solid var(--line); }
section.replaced h3 .name { color: var(--quiet); }
table { width: 100%; margin: 6px 0 0; border-collapse: collapse; table-layout: fixed; font-size: 13px; }
th { color: var(--quiet); font-size: 12px; font-weight: 500; text-align: left; }
th, td { padding: 3px 12px 3px 0; vertical-align: top; }
td { border-top: 1px solid #eceff2; }
tr, figure { break-inside: avoid; }
.judged th:last-child, .judged td:last-child { width: 110px; padding-right: 0; text-align: right; }
.log th:nth-child(1) { width: 100px; }
.log th:nth-child(2) { width: 84px; }
.log th:nth-child(3) { width: 150px; }
.log td:last-child, pre { font: 12px/1.5 ui-monospace, monospace; white-space: pre-wrap; }
pre { margin: 6px 0; padding: 8px; background: #f6f8fa; }
small { display: block; color: var(--quiet); }
figure { margin: 12px 0 0; }
figure img { max-width: 100%; max-height: 320px; }
figcaption { font-size: 13px; font-weight: 500; }
figcaption span { margin-left: 16px; color: var(--quiet); font-weight: 400; }
figcaption i { display: inline-block; width: 16px; margin-right: 4px; border-top: 2px solid; vertical-align: middle; }
figcaption i.limit { border-top: 2px dashed var(--fail); }
svg { width: 100%; font-size: 11px; fill: var(--quiet); }
path { fill: none; stroke-linecap: round; stroke-linejoin: round; }
path.grid { stroke: #e6e9ed; }
path.curve { stroke-width: 1.5; }
path.marks { stroke-width: 5; }
path.limit { stroke: var(--fail); stroke-dasharray: 6 4; }
path.marginal { stroke: var(--warn); stroke-dasharray: 2 4; }
footer { margin-top: 32px; color: var(--quiet); font-size: 12px; }
@page { margin: 16mm; }
@media print { body { padding: 0; max-width: none; } a { color: inherit; } }
`);
