import type { DescribedOperation, Schema } from "../../server/site/openapi.ts";
import type { Surface } from "./surface.ts";

/** A surface as sentences. What it offers may only grow, and what it demands of a caller only shrink. */
class Terms {
  readonly offers = new Set<string>();
  /** Each with the offer that it is a part of. A demand within something new breaks nobody. */
  readonly demands = new Map<string, string>();

  constructor({ openapi, commands, exports }: Surface) {
    for (const [path, methods] of Object.entries(openapi.paths)) {
      for (const [method, operation] of Object.entries(methods)) this.operation(`${method} ${path}`, operation);
    }
    for (const [name, { spellings, input, output }] of Object.entries(commands)) {
      for (const spelling of spellings) this.offers.add(`jigline ${name} ${spelling}`);
      this.schema(`jigline ${name} input`, input, true);
      this.schema(`jigline ${name} output`, output, false);
    }
    for (const [from, names] of Object.entries(exports)) for (const name of names) this.offers.add(`${from}: ${name}`);
  }

  private operation(route: string, { operationId, parameters, requestBody, responses }: DescribedOperation): void {
    this.offers.add(route).add(`${route} is client.${operationId}`);
    for (const { name, required, schema } of parameters) {
      this.schema(`${route} parameter ${name}`, schema, true);
      if (required) this.demands.set(`${route} parameter ${name}`, route);
    }
    // An operation that had no body may not gain one with a required field.
    this.offers.add(`${route} body`);
    for (const { schema } of Object.values(requestBody?.content ?? {})) this.schema(`${route} body`, schema, true);
    for (const { schema } of Object.values(responses[200].content)) this.schema(`${route} answer`, schema, false);
  }

  private schema(place: string, given: unknown, isInput: boolean): void {
    this.offers.add(place);
    if (typeof given !== "object" || given === null) return;
    const {
      type = [],
      enum: choices = [],
      anyOf = [],
      oneOf = [],
      properties = {},
      required = [],
      items,
    } = given as Schema;
    for (const each of [type, choices].flat()) this.offers.add(`${place} may be ${each}`);
    for (const variant of [...anyOf, ...oneOf]) this.schema(place, variant, isInput);
    for (const [name, property] of Object.entries(properties)) this.schema(`${place}.${name}`, property, isInput);
    if (items) this.schema(`${place}[]`, items, isInput);
    for (const name of required) {
      if (isInput) this.demands.set(`${place}.${name}`, place);
      else this.offers.add(`${place}.${name} is always there`);
    }
  }
}

/** What would break a script that was written against `released`. */
export function breakingChanges(released: Surface, current: Surface): string[] {
  const [before, now] = [new Terms(released), new Terms(current)];
  const gone = [...before.offers].filter((offer) => !now.offers.has(offer));
  const demanded = [...now.demands].filter(
    ([demand, within]) => !before.demands.has(demand) && before.offers.has(within),
  );
  return [...gone.map((offer) => `gone: ${offer}`), ...demanded.map(([demand]) => `newly required: ${demand}`)];
}
