import { read, requireAccess } from "@/app/read.ts";
import { SiteForm } from "@/components/settings/site-form.tsx";
import { Card } from "@/components/ui/card.tsx";

export const metadata = { title: "Site settings" };

export default async function SitePage() {
  await requireAccess("settings.update");
  return (
    <Card title="Site" description="These apply to everyone." className="max-w-xl">
      <SiteForm site={await read("settings.get", {})} timeZones={["UTC", ...Intl.supportedValuesOf("timeZone")]} />
    </Card>
  );
}
