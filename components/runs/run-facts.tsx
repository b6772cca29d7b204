import type { OutputOf } from "../../core/api/table.ts";
import { formatDuration } from "../../core/display/format-number.ts";
import { Fact, Facts } from "../ui/facts.tsx";
import { Link } from "../ui/link.tsx";
import { BatchLink, PartLink, ProcedureLink, StationLink, UnitLink } from "../ui/name-links.tsx";
import { paths } from "../ui/paths.ts";
import { Time } from "../ui/time.tsx";
import { OperatorLink } from "./run-table.tsx";

export type StoredRun = OutputOf<"runs.get_record">;

export function RunFacts({ run, stacked = true }: { run: StoredRun; stacked?: boolean }) {
  const { unit, procedure, record, created_by_station: station, created_by_user: user, slot_key, deployment_id } = run;
  const siblings = { procedure_ids: procedure.id };
  return (
    <Facts stacked={stacked}>
      <Fact label="Unit">
        <UnitLink serial={unit.serial_number} />
      </Fact>
      <Fact label="Part">
        <PartLink part={unit.part} />
      </Fact>
      <Fact label="Batch">{unit.batch && <BatchLink number={unit.batch.number} />}</Fact>
      <Fact label="Sub-units">
        {run.sub_units.length > 0 &&
          run.sub_units.map(({ id, serial_number }) => (
            <div key={id}>
              <UnitLink serial={serial_number} />
            </div>
          ))}
      </Fact>
      <Fact label="Procedure">
        <ProcedureLink procedure={procedure} />
      </Fact>
      <Fact label="Version">
        {procedure.version && (
          <Link href={paths.runs({ ...siblings, procedure_versions: procedure.version.tag })}>
            {procedure.version.tag}
          </Link>
        )}
      </Fact>
      <Fact label="Deployment">
        {deployment_id && <Link href={paths.deployment(deployment_id)}>{deployment_id.slice(0, 8)}</Link>}
      </Fact>
      <Fact label="Tags">{record.tags}</Fact>
      <Fact label="Station">{station && <StationLink station={station} />}</Fact>
      <Fact label="Slot">
        {slot_key && (
          <Link href={paths.runs({ ...siblings, slot_keys: slot_key })}>{record.slot_name || slot_key}</Link>
        )}
      </Fact>
      <Fact label="Operator">{run.operator && <OperatorLink operator={run.operator} />}</Fact>
      <Fact label="Plugs">
        {Boolean(record.plugs?.length) &&
          record.plugs?.map(({ key, name, tags }) => (
            <div key={key}>
              {name} <span className="text-muted">{tags.join(", ")}</span>
            </div>
          ))}
      </Fact>
      <Fact label="Started">
        <Time value={run.started_at} />
      </Fact>
      <Fact label="Duration">{formatDuration(run.duration_ms)}</Fact>
      <Fact label="Uploaded">
        <Time value={run.created_at} />
      </Fact>
      <Fact label="Uploaded by">{user?.name}</Fact>
    </Facts>
  );
}
