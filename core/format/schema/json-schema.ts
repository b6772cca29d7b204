import { z } from "zod";
import { writtenComponentSchema } from "../components.ts";
import { isMap, type JsonObject } from "../json.ts";
import { groupSchema, phaseSchema, uiSchema } from "./entry-schema.ts";
import { forEachSchema } from "./for-each-schema.ts";
import { measurementSchema } from "./measurement-schema.ts";
import { plugSchema, procedureSchema } from "./procedure-schema.ts";

type OpenList = z.ZodOptional<z.ZodType>;

const filled = (open: OpenList, item: z.ZodType) => z.array(item).describe(open.unwrap().description ?? "");

/** The loader's schemas, with the lists that it parses item by item joined up. */
function wholeSchema(): z.ZodType {
  const entry: z.ZodType = z.lazy(() => z.union([phase, group]));
  const entries = (open: OpenList) => filled(open, entry).optional();
  const ui = uiSchema.extend({ components: filled(uiSchema.shape.components, writtenComponentSchema).optional() });
  const phase = phaseSchema
    .omit({ phases: true })
    .required({ name: true })
    .extend({
      for_each: forEachSchema.optional(),
      measurements: filled(phaseSchema.shape.measurements, measurementSchema).optional(),
      ui: ui.optional().describe(phaseSchema.shape.ui.unwrap().description ?? ""),
    });
  const group = groupSchema.required({ name: true }).extend({
    for_each: forEachSchema.optional(),
    setup: entries(groupSchema.shape.setup),
    phases: filled(groupSchema.shape.phases, entry),
    teardown: entries(groupSchema.shape.teardown),
  });
  return procedureSchema.required({ name: true }).extend({
    plugs: filled(procedureSchema.shape.plugs, plugSchema).optional(),
    setup: entries(procedureSchema.shape.setup),
    main: filled(procedureSchema.shape.main, entry),
    teardown: entries(procedureSchema.shape.teardown),
  });
}

const TEMPLATE = "\\{[^{}]+\\}";

/** The loader takes `version: 1.0` as text, `min: "{low}"` as a number and `tags: rf` as a list. So must an editor. */
function loosen(node: unknown): void {
  if (typeof node !== "object" || node === null) return;
  for (const inner of Object.values(node)) loosen(inner);
  if (!isMap(node)) return;
  if (node.type === "string" && !node.enum && !node.const) {
    node.type = ["string", "number", "boolean"];
    if (node.pattern) node.pattern = `${node.pattern}|${TEMPLATE}`;
  } else if (node.type === "number" || node.type === "integer") {
    Object.assign(node, { type: [node.type, "string"], pattern: `${TEMPLATE}|^[-+.\\d]` });
  } else if (node.type === "array" && isMap(node.items) && Array.isArray(node.items.type)) {
    node.type = ["array", "string"];
  }
}

/** The JSON Schema of `procedure.yaml`, for completion and hints in an editor. */
export function procedureJsonSchema(): JsonObject {
  const schema = JSON.parse(JSON.stringify(z.toJSONSchema(wholeSchema(), { io: "input", target: "draft-7" })));
  loosen(schema);
  return { title: "Jigline procedure", ...schema };
}
