/** Components that a phase makes or changes while it runs, held to the rules of declared ones. */
import { buildComponent, buildComponents } from "../format/build/components.ts";
import { type Component, writtenComponentSchema } from "../format/components.ts";
import { isMap } from "../format/json.ts";
import { parseLeniently } from "../format/parse-leniently.ts";
import { checked } from "../format/problems.ts";
import { parseBind } from "./bind.ts";

const MOST_COMPONENTS = 200;

/** For `ui.ask`: a list of components, or one. */
export function parseComponents(written: unknown): Component[] {
  return checked("ui.ask", (problems) => {
    const list = Array.isArray(written) ? written : [written];
    if (list.length === 0 || list.length > MOST_COMPONENTS)
      problems.error([], `It takes 1 to ${MOST_COMPONENTS} components.`);
    const placed = buildComponents(list.slice(0, MOST_COMPONENTS), ["components"], { problems, references: [] });
    for (const { component, path } of placed) {
      if (component.bind && !parseBind(component.bind))
        problems.error(path, `"${component.bind}" is nothing to bind to.`);
    }
    return placed.map(({ component }) => component);
  });
}

const FIXED = ["key", "type", "bind"];

/** For `ui.set`. A property that is set to null is cleared. */
export function changeComponent(component: Component, properties: unknown): Component {
  return checked(`ui.set on "${component.key}"`, (problems) => {
    if (!isMap(properties)) return void problems.error([], "It takes the properties to change.");
    for (const key of FIXED.filter((fixed) => fixed in properties))
      problems.error([key], `"${key}" cannot be changed.`);
    const { is_input: _, ...current } = component;
    const fields = Object.entries({ ...current, ...properties }).filter(([, value]) => value != null);
    const written = parseLeniently(writtenComponentSchema, Object.fromEntries(fields), [], problems);
    return written && buildComponent(written, component.key, [], { problems, references: [] });
  });
}
