import type { ReactNode } from "react";
import { readViewer } from "@/app/read.ts";
import { AppShell } from "@/components/shell/app-shell.tsx";
import { ViewerProvider } from "@/components/ui/viewer.tsx";

export default async function DashboardLayout({ children }: { children: ReactNode }) {
  return (
    <ViewerProvider viewer={await readViewer()}>
      <AppShell>{children}</AppShell>
    </ViewerProvider>
  );
}
