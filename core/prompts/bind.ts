export const UNIT_FIELDS = ["serial_number", "part_number", "revision_number", "batch_number"] as const;
export type UnitField = (typeof UNIT_FIELDS)[number];

export type Bind =
  | { to: "measurement"; key: string }
  | { to: "unit"; field: UnitField }
  | { to: "sub_unit"; key: string }
  | { to: "operated_by" };

/** Where a component's `bind` sends its answer. */
export function parseBind(bind: string | undefined): Bind | undefined {
  if (bind === undefined) return undefined;
  if (bind === "run.operated_by") return { to: "operated_by" };
  const field = UNIT_FIELDS.find((name) => bind === `unit.${name}`);
  if (field) return { to: "unit", field };
  const [, target, key] = /^(measurements?|unit\.sub_units)\.(\w+)$/.exec(bind) ?? [];
  if (!key) return undefined;
  return { to: target === "unit.sub_units" ? "sub_unit" : "measurement", key };
}
