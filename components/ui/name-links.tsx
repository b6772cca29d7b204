import { Link } from "./link.tsx";
import { paths } from "./paths.ts";

interface Named {
  id: string;
  name: string | null;
}

export function UnitLink({ serial }: { serial: string }) {
  return (
    <Link href={paths.unit(serial)} className="font-medium">
      {serial}
    </Link>
  );
}

export function ProcedureLink({ procedure }: { procedure: Named }) {
  return <Link href={paths.procedure(procedure.id)}>{procedure.name}</Link>;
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
