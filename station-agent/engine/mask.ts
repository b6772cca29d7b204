import { isMap } from "../../core/format/json.ts";
import type { EventBody } from "../../core/run/events.ts";

const MASK = "***";
/** Below this length, a secret's encodings and single lines would match innocent text. */
const SHORTEST_DERIVED_FORM = 8;

/** The fields, at any depth of an event, that hold what a procedure's code or an operator wrote. */
const FREE_FIELDS = new Set([
  ...["message", "error", "trace", "label", "description", "placeholder", "default_value", "image", "url"],
  ...["value", "values", "measured_value", "raw_value", "expected_value", "data", "parameters"],
]);
/** Within a step, these are the engine's own. */
const STEP_FIELDS = new Set(["index", "depth", "outcome", "start_ms", "duration_ms"]);

function formsOf(secret: string): string[] {
  const bytes = Buffer.from(secret);
  const escaped = [JSON.stringify(secret).slice(1, -1), encodeURIComponent(bytes.toString())];
  const derived = [bytes.toString("hex"), bytes.toString("base64").replace(/=+$/, ""), ...secret.split(/\r?\n/)];
  return [secret, secret.trim(), ...escaped, ...derived.filter((form) => form.length >= SHORTEST_DERIVED_FORM)];
}

/** Blanks secrets, and leaves alone the keys and outcomes that a short secret such as "PASS" might match. */
export class Mask {
  private readonly forms: string[];

  constructor(private readonly secrets: readonly string[]) {
    const forms = new Set(secrets.flatMap(formsOf).filter((form) => form !== ""));
    this.forms = [...forms].sort((a, b) => b.length - a.length);
  }

  text(text: string): string {
    return this.forms.reduce((masked, form) => masked.replaceAll(form, MASK), text);
  }

  event<Body extends EventBody>(body: Body): Body {
    if (this.forms.length === 0 || body.type === "plan") return body;
    const masked = this.within(body) as Body;
    return body.type === "attachment_added" ? { ...masked, name: this.text(body.name) } : masked;
  }

  /** Keeps the length, so that a binary file keeps its structure. */
  bytes(data: Uint8Array): Uint8Array {
    if (this.forms.length === 0) return data;
    const copy = Buffer.from(data);
    for (const form of this.forms.map((text) => Buffer.from(text))) {
      for (let at = copy.indexOf(form); at >= 0; at = copy.indexOf(form, at + form.length)) {
        copy.fill("*", at, at + form.length);
      }
    }
    return copy;
  }

  private within(part: unknown): unknown {
    if (Array.isArray(part)) return part.map((item) => this.within(item));
    if (!isMap(part)) return part;
    return Object.fromEntries(Object.entries(part).map(([key, value]) => [key, this.field(part, key, value)]));
  }

  private field(parent: Record<string, unknown>, key: string, value: unknown): unknown {
    if (key === "step" && isMap(value)) {
      const entries = Object.entries(value).map(([name, text]) => [
        name,
        STEP_FIELDS.has(name) ? text : this.all(text),
      ]);
      return Object.fromEntries(entries);
    }
    // An event's own `reason` is one of a fixed list; a measurement's is prose.
    const isProse = key === "reason" && !("type" in parent);
    return isProse || FREE_FIELDS.has(key) ? this.all(value) : this.within(value);
  }

  private all(value: unknown): unknown {
    if (typeof value === "string") return this.text(value);
    if (typeof value === "number") return this.secrets.includes(String(value)) ? MASK : value;
    if (Array.isArray(value)) return value.map((item) => this.all(item));
    if (!isMap(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [this.text(key), this.all(item)]));
  }
}
