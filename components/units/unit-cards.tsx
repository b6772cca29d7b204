import type { OutputOf } from "../../core/api/table.ts";
import { AttachmentList } from "../records/attachment-list.tsx";
import { Creation } from "../records/creation.tsx";
import { Card } from "../ui/card.tsx";
import { Fact, Facts } from "../ui/facts.tsx";
import { Link } from "../ui/link.tsx";
import { BatchLink, PartLink, UnitLink } from "../ui/name-links.tsx";
import { OutcomeBadge } from "../ui/outcome-badge.tsx";
import { paths } from "../ui/paths.ts";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";
import { AssemblyTree } from "./assembly-tree.tsx";
import { AttachToUnit, DeleteUnitAttachment } from "./attachment-controls.tsx";
import { AddSubUnit } from "./sub-unit-controls.tsx";

type Unit = OutputOf<"units.get">;
type Tree = OutputOf<"units.get_tree">;

export function UnitFacts({ unit }: { unit: Unit }) {
  const { part, batch, parent, last_run } = unit;
  return (
    <Card title="Details">
      <Facts stacked>
        <Fact label="Part">
          <PartLink part={part} />
        </Fact>
        <Fact label="Part name">{part.name !== part.number && part.name}</Fact>
        <Fact label="Batch">{batch && <BatchLink number={batch.number} />}</Fact>
        <Fact label="Fitted in">{parent && <UnitLink serial={parent.serial_number} />}</Fact>
        <Fact label="Last run">
          {last_run && (
            <Link href={paths.run(last_run.id)}>
              <OutcomeBadge outcome={last_run.outcome} />
            </Link>
          )}
        </Fact>
        <Fact label="First seen">
          <Creation of={unit} />
        </Fact>
      </Facts>
    </Card>
  );
}

export function UnitAttachments({ unit }: { unit: Unit }) {
  return (
    <Card title="Attachments" actions={<AttachToUnit unitId={unit.id} />} flush>
      {unit.attachments.length === 0 ? (
        <p className="p-4 text-muted">None. Files from a test are with its run.</p>
      ) : (
        <AttachmentList
          stored={unit.attachments}
          control={({ id, name }) => <DeleteUnitAttachment unitId={unit.id} id={id} name={name} />}
        />
      )}
    </Card>
  );
}

export function Assembly({ unit, tree }: { unit: Unit; tree: Tree }) {
  const alone = tree.ancestors.length + tree.descendants.length === 0;
  return (
    <Card
      title="Assembly"
      description={!alone && "As it is now, with each unit's latest outcome."}
      actions={<AddSubUnit unitId={unit.id} />}
    >
      {alone ? (
        <p className="text-muted">It is in no other unit and holds none. A run that names sub-units fits them.</p>
      ) : (
        <AssemblyTree unit={unit} tree={tree} />
      )}
    </Card>
  );
}

const FITTING_COLUMNS: Column<Tree["fitted_in"][number]>[] = [
  { header: "Unit", cell: (fitting) => <UnitLink serial={fitting.serial_number} /> },
  {
    header: "Run",
    align: "right",
    cell: ({ run_id, started_at }) => (
      <Link href={paths.run(run_id)}>
        <Time value={started_at} />
      </Link>
    ),
  },
];

export function FittedIn({ fittings }: { fittings: Tree["fitted_in"] }) {
  return (
    <Card title="Tested as part of" description="Every run that named it as a sub-unit." flush>
      <Table label="Tested as part of" columns={FITTING_COLUMNS} rows={fittings} rowKey={(fitting) => fitting.run_id} />
    </Card>
  );
}
