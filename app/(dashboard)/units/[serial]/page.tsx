import { type PageInput, read, readFiltered } from "@/app/read.ts";
import { MetadataCard } from "@/components/records/metadata-card.tsx";
import { NoRuns } from "@/components/runs/no-runs.tsx";
import { RunTable } from "@/components/runs/run-table.tsx";
import { Columns } from "@/components/ui/columns.tsx";
import { ListCard } from "@/components/ui/list-card.tsx";
import { LiveRefresh } from "@/components/ui/live-refresh.tsx";
import { Page } from "@/components/ui/page.tsx";
import { nameInPath, paths } from "@/components/ui/paths.ts";
import { SampleBadge } from "@/components/units/sample.tsx";
import { Assembly, FittedIn, UnitAttachments, UnitFacts } from "@/components/units/unit-cards.tsx";
import { UnitControls } from "@/components/units/unit-controls.tsx";

export async function generateMetadata({ params }: PageInput<"serial">) {
  return { title: (await params).serial };
}

export default async function UnitPage({ params, searchParams }: PageInput<"serial">) {
  const unit = await read("units.get", { serial_number: nameInPath((await params).serial) });
  const [tree, history] = await Promise.all([
    read("units.get_tree", { serial_number: unit.serial_number }),
    readFiltered("runs.list", searchParams, { unit_ids: [unit.id], include_total: true }),
  ]);
  const side = (
    <>
      <UnitFacts unit={unit} />
      <MetadataCard of={{ unit: unit.id }} metadata={unit.metadata} />
      <UnitAttachments unit={unit} />
    </>
  );
  return (
    <Page
      title={unit.serial_number}
      parents={[{ label: "Units", href: paths.units() }]}
      badges={<SampleBadge sample={unit.sample} />}
      actions={<UnitControls unit={unit} />}
    >
      <Columns side={side}>
        <ListCard list={history} title="History" actions={<LiveRefresh topics={["runs"]} />} empty={<NoRuns />}>
          {(runs) => <RunTable label="History" runs={runs} without={["unit", "part", "batch"]} sortable />}
        </ListCard>
        <Assembly unit={unit} tree={tree} />
        {tree.fitted_in.length > 0 && <FittedIn fittings={tree.fitted_in} />}
      </Columns>
    </Page>
  );
}
