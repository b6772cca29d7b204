import type { ReactNode } from "react";
import { readViewer } from "@/app/read.ts";
import { SETTINGS_TABS } from "@/components/shell/navigation.ts";
import { Page } from "@/components/ui/page.tsx";
import { Tabs } from "@/components/ui/tabs.tsx";

export default async function SettingsLayout({ children }: { children: ReactNode }) {
  const { allowed } = await readViewer();
  return (
    <Page title="Settings">
      <Tabs label="Settings" tabs={SETTINGS_TABS.filter(({ needs }) => allowed.includes(needs))} />
      {children}
    </Page>
  );
}
