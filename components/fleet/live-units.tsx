import type { UnitReport } from "../../core/live/link.ts";
import { Badge } from "../ui/badge.tsx";
import { Card } from "../ui/card.tsx";
import { UnitLink } from "../ui/name-links.tsx";
import { OutcomeBadge } from "../ui/outcome-badge.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";

export function LiveUnits({ units }: { units: UnitReport[] }) {
  const columns: (Column<UnitReport> | false)[] = [
    {
      header: "State",
      cell: ({ outcome }) => (outcome ? <OutcomeBadge outcome={outcome} /> : <Badge tone="accent">Testing</Badge>),
    },
    {
      header: "Unit",
      className: "font-medium",
      // A new unit has no page until its first run is uploaded.
      cell: ({ outcome, serial_number }) => (outcome ? <UnitLink serial={serial_number} /> : serial_number),
    },
    units.length > 1 && { header: "Slot", cell: (unit) => unit.slot },
    { header: "Procedure", hideBelow: "sm", wrap: true, cell: (unit) => unit.procedure },
    { header: "Started", align: "right", className: "text-muted", cell: (unit) => <Time value={unit.started_at} /> },
  ];
  const empty = <p className="px-4 py-3 text-muted">No unit is in the station.</p>;
  return (
    <Card title="On the bench" flush>
      <Table label="Units in the station" columns={columns} rows={units} rowKey={(_, index) => index} empty={empty} />
    </Card>
  );
}
