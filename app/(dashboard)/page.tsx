import { redirect } from "next/navigation";
import { readViewer } from "@/app/read.ts";
import { SIDEBAR } from "@/components/shell/navigation.ts";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Page } from "@/components/ui/page.tsx";
import { RunActivity } from "./run-activity.tsx";

export const metadata = { title: "Overview" };

export default async function OverviewPage() {
  const { allowed, siteName } = await readViewer();
  const home = SIDEBAR.flatMap((group) => group.entries).find(({ needs }) => allowed.includes(needs));
  if (home && home.href !== "/") redirect(home.href);
  return (
    <Page title="Overview" description={siteName} actions={<LiveRefresh topics={["runs"]} />}>
      <RunActivity />
    </Page>
  );
}
