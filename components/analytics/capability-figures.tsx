import { clsx } from "clsx";
import type { Capability, MeasurementCapability } from "../../core/api/analytics-figures.ts";
import { formatCount, formatMeasure } from "../../core/display/format-number.ts";
import { CAPABLE_FROM } from "../../core/statistics/capability.ts";
import { StatTile, StatTiles } from "../ui/stat-tile.tsx";
import { Table } from "../ui/table.tsx";
import { formatIndex } from "./wording.ts";

const INDICES = {
  cpk: { name: "Cpk", sigma: "within" },
  ppk: { name: "Ppk", sigma: "overall" },
  cp: { name: "Cp", sigma: "within" },
  pp: { name: "Pp", sigma: "overall" },
} as const;
type Index = keyof typeof INDICES;
const INDEX_KEYS = Object.keys(INDICES) as Index[];

export const WHY_UNDEFINED: Record<Capability["state"], string> = {
  complete: "Too large to show",
  one_limit: "Needs both limits",
  no_limits: "No limits",
  no_variation: "No variation",
  one_value: "One value",
  no_values: "No values",
};

function toneOf(index: number | null): "fail" | "warn" | undefined {
  if (index === null || index >= CAPABLE_FROM) return undefined;
  return index < 1 ? "fail" : "warn";
}

export function IndexValue({ index }: { index: number | null }) {
  const colour = { fail: "font-medium text-fail", warn: "font-medium text-warn", none: index === null && "text-muted" };
  return <span className={clsx(colour[toneOf(index) ?? "none"])}>{formatIndex(index)}</span>;
}

export function describeInterval(interval: Capability["cpk_interval"]): string | null {
  return interval && `${formatIndex(interval.low)} to ${formatIndex(interval.high)}`;
}

export function CapabilityTiles({ figures }: { figures: Capability }) {
  return (
    <StatTiles>
      {INDEX_KEYS.map((index) => {
        const interval = describeInterval(figures[`${index}_interval`]);
        return (
          <StatTile
            key={index}
            label={`${INDICES[index].name}, ${INDICES[index].sigma} sigma`}
            value={formatIndex(figures[index])}
            tone={toneOf(figures[index])}
            detail={
              interval ? `95% CI ${interval}, n\u00a0=\u00a0${formatCount(figures.n)}` : WHY_UNDEFINED[figures.state]
            }
          />
        );
      })}
    </StatTiles>
  );
}

function IndexWithInterval({ figures, index }: { figures: Capability; index: Index }) {
  const interval = describeInterval(figures[`${index}_interval`]);
  return (
    <>
      <IndexValue index={figures[index]} />
      {interval && <span className="ml-1.5 text-muted text-xs max-sm:block">{interval}</span>}
    </>
  );
}

/** All values beside those that passed. */
export function CapabilityDetails({ figures }: { figures: MeasurementCapability }) {
  const measure = (key: "mean" | "sigma_within" | "sigma_overall") => (of: Capability) => {
    const value = of[key];
    return value === null ? null : formatMeasure(value, figures.units, of.sigma_overall || undefined);
  };
  const rows = [
    { name: "n", cell: (of: Capability) => formatCount(of.n) },
    { name: "Mean", cell: measure("mean") },
    { name: "Within sigma", cell: measure("sigma_within") },
    { name: "Overall sigma", cell: measure("sigma_overall") },
    ...INDEX_KEYS.map((index) => ({
      name: INDICES[index].name,
      cell: (of: Capability) => <IndexWithInterval figures={of} index={index} />,
    })),
  ];
  return (
    <Table
      label="Capability"
      rows={rows}
      rowKey={({ name }) => name}
      rowClassName={() => "*:h-7.5"}
      columns={[
        { header: "Figure", cell: ({ name }) => name, className: "text-muted" },
        { header: "All values", cell: ({ cell }) => cell(figures), className: "tabular-nums" },
        { header: "Without failures", cell: ({ cell }) => cell(figures.without_failures), className: "tabular-nums" },
      ]}
    />
  );
}
