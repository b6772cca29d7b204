import { StationLink } from "../ui/name-links.tsx";
import { Time } from "../ui/time.tsx";

interface Created {
  created_at: string;
  created_by_user?: { name: string } | null;
  created_by_station?: { id: string; name: string } | null;
}

/** When a thing was made, and by whom. */
export function Creation({ of: { created_at, created_by_user: user, created_by_station: station } }: { of: Created }) {
  const maker = station ? <StationLink station={station} /> : user?.name;
  return (
    <>
      <Time value={created_at} to="minute" />
      {maker && <> by {maker}</>}
    </>
  );
}
