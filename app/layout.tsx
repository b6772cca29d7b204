import "@fontsource-variable/inter/wght.css";
import "./globals.css";
import type { Metadata } from "next";
import { cookies } from "next/headers";
import type { ReactNode } from "react";
import { THEME_COOKIE, themeOf } from "@/components/shell/theme.ts";
import { ToastProvider } from "@/components/ui/toast.tsx";

export const metadata: Metadata = { title: { default: "Jigline", template: "%s · Jigline" } };

// Each answer carries its own nonce, so none can be made ahead of time.
export const dynamic = "force-dynamic";

export default async function RootLayout({ children }: { children: ReactNode }) {
  return (
    <html lang="en" data-theme={themeOf((await cookies()).get(THEME_COOKIE)?.value)}>
      <body>
        <ToastProvider>{children}</ToastProvider>
      </body>
    </html>
  );
}
