import { html, raw } from "hono/html";
import type { DescribedOperation, OpenApiDocument, Schema } from "./openapi.ts";

type Markup = ReturnType<typeof html>;

const STYLE = `
  :root { color-scheme: light dark; --line: #8884; --faint: light-dark(#5b616b, #a1a7b1); --accent: light-dark(#3b4cca, #9aa7ff) }
  body { margin: 0; font: 14px/1.5 system-ui, sans-serif; display: grid; grid-template-columns: 13rem minmax(0, 56rem) }
  nav { position: sticky; top: 0; height: 100vh; overflow: auto; box-sizing: border-box; padding: 1.5rem; border-right: 1px solid var(--line) }
  nav a { display: block; padding: .1rem 0; text-decoration: none }
  a { color: var(--accent) }
  main { padding: 1rem 2rem 4rem }
  h2 { margin: 2.5rem 0 .5rem } h3 { margin: 1rem 0 .25rem; font-size: 1em }
  code { font: 13px ui-monospace, monospace; overflow-wrap: anywhere }
  summary { cursor: pointer }
  section > details { border-top: 1px solid var(--line); padding: .5rem 0 }
  section > details > summary b { display: inline-block; width: 4em }
  ul { list-style: none; margin: 0; padding-left: 1rem; border-left: 1px solid var(--line) }
  span { color: var(--faint) }
  @media (max-width: 45rem) { body { display: block } nav { position: static; height: auto; columns: 2 } main { padding: 1rem } }`;

function variantsOf(schema: Schema): Schema[] {
  return (schema.anyOf ?? schema.oneOf)?.flatMap(variantsOf) ?? [schema];
}

function itemsOf(schema: Schema): Schema | undefined {
  return typeof schema.items === "object" && !Array.isArray(schema.items) ? schema.items : undefined;
}

function typeOf(schema: Schema): string {
  const words = variantsOf(schema).map((variant) => {
    const items = itemsOf(variant);
    if (items) return `list of (${typeOf(items)})`;
    return variant.enum?.join(" | ") ?? variant.format ?? [variant.type ?? "any"].flat().join(" | ");
  });
  return [...new Set(words)].join(" | ");
}

function notesOf(schema: Schema): string {
  const [{ maxLength, maximum, maxItems } = {}] = variantsOf(schema);
  const most = maxLength ?? maximum ?? maxItems;
  const notes = [
    most !== undefined && `at most ${most}`,
    "default" in schema && `default ${JSON.stringify(schema.default)}`,
  ];
  return [typeOf(schema), ...notes].filter(Boolean).join(", ");
}

function objectIn(schema: Schema): Schema | undefined {
  const inner = variantsOf(schema).map((variant) =>
    variant.properties ? variant : itemsOf(variant) && objectIn(itemsOf(variant) as Schema),
  );
  return inner.find(Boolean);
}

function field(name: string, schema: Schema, required: boolean): Markup {
  const line = html`<code>${name}${required ? "" : "?"}</code> <span>${notesOf(schema)}</span> ${schema.description}`;
  return html`<li>${objectIn(schema) ? html`<details><summary>${line}</summary>${fields(schema)}</details>` : line}</li>`;
}

function fields(schema: Schema): Markup {
  const { properties, required = [] } = objectIn(schema) ?? {};
  if (!properties) return html`<span>${typeOf(schema)}</span>`;
  return html`<ul>${Object.entries(properties).map(([name, each]) => field(name, each as Schema, required.includes(name)))}</ul>`;
}

function bodies(title: string, content: Record<string, { schema: Schema }> = {}): Markup[] {
  return Object.entries(content).map(
    ([type, { schema }]) => html`<h3>${title} <span>${type}</span></h3>${fields(schema)}`,
  );
}

function entry(method: string, path: string, operation: DescribedOperation): Markup {
  const parameters = operation.parameters.map(({ name, schema, content, required }) =>
    field(name, schema ?? content?.["application/json"]?.schema ?? {}, required),
  );
  return html`<details id="${operation.operationId}">
    <summary><code><b>${method.toUpperCase()}</b>/api${path}</code> <span>${operation.summary}</span></summary>
    <p>In the client: <code>${operation.operationId}()</code>. Open to: ${operation["x-allow"].join(", ")}.</p>
    ${parameters.length > 0 && html`<h3>Path and query</h3><ul>${parameters}</ul>`}
    ${bodies("Body", operation.requestBody?.content)}${bodies("Answer", operation.responses[200].content)}
  </details>`;
}

/** One page with no script and nothing fetched, so that it works in a factory with no internet. */
export function referencePage({ info, paths, components }: OpenApiDocument): string {
  const subjects = new Map<string, Markup[]>();
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      const subject = operation.tags.join();
      subjects.set(subject, [...(subjects.get(subject) ?? []), entry(method, path, operation)]);
    }
  }
  return html`<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
    <title>Jigline REST API</title><style>${raw(STYLE)}</style>
    <nav>${[...subjects.keys(), "errors"].map((subject) => html`<a href="#${subject}">${subject}</a>`)}</nav>
    <main><h1>Jigline REST API <span>${info.version}</span></h1>
    <p>Send <code>Authorization: Bearer KEY</code>. Success is always 200. A field marked <code>?</code> is optional, and a
    list in a query repeats its key. For tools, there is <a href="/api/v2/openapi.json">openapi.json</a>.</p>
    ${[...subjects].map(([subject, entries]) => html`<section><h2 id="${subject}">${subject}</h2>${entries}</section>`)}
    <section><h2 id="errors">errors</h2>${bodies("Answer", components.responses.Error.content)}</section></main></html>`.toString();
}
