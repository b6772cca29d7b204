"use client";

import { Menu, X } from "lucide-react";
import { Dialog } from "radix-ui";
import { type ReactNode, useState } from "react";
import { IconButton } from "../ui/button.tsx";
import { Allowed } from "../ui/viewer.tsx";
import { SearchBox } from "./search-box.tsx";
import { Sidebar } from "./sidebar.tsx";

export function AppShell({ children }: { children: ReactNode }) {
  return (
    <div className="flex min-h-dvh">
      <a href="#content" className="floating sr-only focus:not-sr-only focus:fixed focus:m-2 focus:p-2">
        Skip to the content
      </a>
      <aside aria-label="Sidebar" className="sticky top-0 h-dvh w-52 shrink-0 border-r max-lg:hidden print:hidden">
        <Sidebar />
      </aside>
      <div className="min-w-0 flex-1">
        <header className="sticky top-0 z-30 border-b bg-canvas print:hidden">
          <div className="mx-auto flex h-12 max-w-360 items-center gap-2 px-4 lg:px-6">
            <Drawer />
            <Allowed to="site.search">
              <SearchBox />
            </Allowed>
          </div>
        </header>
        <main id="content" className="mx-auto max-w-360 px-4 pt-5 pb-12 lg:px-6">
          {children}
        </main>
      </div>
    </div>
  );
}

/** The sidebar on a narrow screen. */
function Drawer() {
  const [open, setOpen] = useState(false);
  return (
    <Dialog.Root open={open} onOpenChange={setOpen}>
      <Dialog.Trigger asChild>
        <IconButton label="Menu" className="lg:hidden">
          <Menu className="size-4.5!" />
        </IconButton>
      </Dialog.Trigger>
      <Dialog.Portal>
        <Dialog.Overlay className="fixed inset-0 z-40 bg-black/45" />
        <Dialog.Content aria-describedby={undefined} className="fixed inset-y-0 left-0 z-40 w-64 border-r bg-canvas">
          <Dialog.Title className="sr-only">Menu</Dialog.Title>
          <Sidebar onNavigate={() => setOpen(false)} />
          <Dialog.Close asChild>
            <IconButton label="Close" className="absolute top-2.5 right-2">
              <X />
            </IconButton>
          </Dialog.Close>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
