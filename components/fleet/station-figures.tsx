import type { StationDetail } from "../../core/api/stations.ts";
import { formatCount } from "../../core/display/format-number.ts";
import { Card } from "../ui/card.tsx";
import { Fact, Facts } from "../ui/facts.tsx";
import { StatTile, StatTiles } from "../ui/stat-tile.tsx";
import { Time } from "../ui/time.tsx";
import { describeSkew, isSkewed } from "./station-state.tsx";

export function StationFigures({ station: { report, online, queued_runs } }: { station: StationDetail }) {
  if (!report) return null;
  const { shift, parked_count } = report;
  const since = (
    <>
      Since <Time value={shift.since} />
    </>
  );
  return (
    <StatTiles>
      <StatTile label="Passed this shift" value={formatCount(shift.pass)} detail={since} />
      <StatTile
        label="Failed this shift"
        value={formatCount(shift.fail)}
        detail={`${formatCount(shift.other)} more aborted or in error`}
      />
      <StatTile
        label="Waiting to upload"
        value={formatCount(queued_runs)}
        detail={online ? "On the station’s disk" : "When it was last seen"}
      />
      <StatTile
        label="Parked"
        value={formatCount(parked_count)}
        tone={parked_count > 0 ? "fail" : undefined}
        detail="Refused by the server"
      />
    </StatTiles>
  );
}

export function StationFacts({ station }: { station: StationDetail }) {
  const { id, online, report, agent_version, clock_skew_ms, last_seen_at, created_at } = station;
  const skew = describeSkew(clock_skew_ms);
  return (
    <Card title="Details">
      <Facts stacked>
        <Fact label="Operator">{online && report?.operator}</Fact>
        <Fact label="Agent version">{agent_version}</Fact>
        <Fact label="Clock">
          {skew && <span className={isSkewed(clock_skew_ms) ? "text-warn" : undefined}>{skew}</span>}
        </Fact>
        <Fact label="Last seen">{last_seen_at && <Time value={last_seen_at} />}</Fact>
        <Fact label="Created">
          <Time value={created_at} />
        </Fact>
        <Fact label="Id">
          <span className="font-mono text-xs">{id}</span>
        </Fact>
      </Facts>
    </Card>
  );
}
