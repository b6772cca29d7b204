import { Link } from "./link.tsx";
import { paths } from "./paths.ts";

interface Named {
  id: string;
  name: string | null;
}

/** One very long name would push the other columns of its table out of sight. */
const CUT_IN_TABLE = "in-[td]:inline-block in-[td]:max-w-36 in-[td]:truncate in-[td]:align-bottom sm:in-[td]:max-w-60";

export function UnitLink({ serial }: { serial: string }) {
  return (
    <Link href={paths.unit(serial)} title={serial} className={`font-medium ${CUT_IN_TABLE}`}>
      {serial}
    </Link>
  );
}

export function ProcedureLink({ procedure }: { procedure: Named }) {
  return (
    <Link href={paths.procedure(procedure.id)} title={procedure.name ?? undefined} className={CUT_IN_TABLE}>
      {procedure.name}
    </Link>
  );
}

export function StationLink({ station }: { station: Named }) {
  return <Link href={paths.station(station.id)}>{station.name ?? "Unnamed station"}</Link>;
}

export function BatchLink({ number }: { number: string }) {
  return <Link href={paths.batch(number)}>{number}</Link>;
}

/** The part's number, and its revision where that is given. */
export function PartLink({ part }: { part: { number: string; revision?: { number: string } | null } }) {
  return (
    <span>
      <Link href={paths.part(part.number)}>{part.number}</Link>{" "}
      {part.revision && (
        <Link href={paths.revision(part.number, part.revision.number)} className="text-muted">
          rev {part.revision.number}
        </Link>
      )}
    </span>
  );
}
