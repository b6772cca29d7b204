import type { PageInput } from "@/app/read.ts";
import { Page } from "@/components/ui/page.tsx";
import { RunList } from "./run-list.tsx";

export const metadata = { title: "Runs" };

export default function RunsPage({ searchParams }: PageInput) {
  return (
    <Page title="Runs">
      <RunList searchParams={searchParams} />
    </Page>
  );
}
