import { ChevronLeft } from "lucide-react";
import { notFound } from "next/navigation";
import { type PageInput, read, readViewer } from "@/app/read.ts";
import { RemoteScreen } from "@/components/fleet/remote-screen.tsx";
import { Link } from "@/components/ui/link.tsx";
import { paths } from "@/components/ui/paths.ts";
import { DRIVERS } from "@/core/api/rules.ts";

export const metadata = { title: "Operator screen" };

/** Outside the dashboard's shell, so that a tablet at the bench can use the whole of its display. */
export default async function ScreenPage({ params }: PageInput<"id">) {
  const [{ user, allowed }, { data }] = await Promise.all([
    readViewer(),
    read("stations.list", { ids: [(await params).id] }),
  ]);
  const station = data[0] ?? notFound();
  const back = allowed.includes("stations.get") ? paths.station(station.id) : "/stations";
  return (
    <div className="flex h-dvh flex-col">
      <nav
        aria-label="Dashboard"
        className="flex h-9 shrink-0 items-center justify-between gap-4 border-b bg-surface px-3"
      >
        <Link href={back} className="flex min-w-0 items-center gap-1 font-medium">
          <ChevronLeft className="size-4 shrink-0" /> <span className="truncate">{station.name}</span>
        </Link>
        <span className="truncate text-muted">
          {DRIVERS.includes(user.role) ? "Remote screen: what you do here drives the station." : "Remote screen"}
        </span>
      </nav>
      <main className="min-h-0 flex-1">
        <RemoteScreen stationId={station.id} />
      </main>
    </div>
  );
}
