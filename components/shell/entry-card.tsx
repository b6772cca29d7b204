import type { ReactNode } from "react";
import { Logo } from "./logo.tsx";

interface EntryCardProps {
  title: string;
  description?: ReactNode;
  footnote?: ReactNode;
  children: ReactNode;
}

/** A whole page for someone who is not signed in. */
export function EntryCard({ title, description, footnote, children }: EntryCardProps) {
  return (
    <main className="mx-auto flex max-w-100 flex-col items-center gap-6 px-4 py-[14vh]">
      <Logo />
      <div className="flex w-full flex-col gap-5 rounded-xl border bg-surface p-6 shadow-xs">
        <div className="wrap-anywhere">
          <h1 className="font-semibold text-lg tracking-tight">{title}</h1>
          {description && <p className="mt-1 text-muted">{description}</p>}
        </div>
        {children}
      </div>
      {footnote && <p className="text-center text-muted text-xs/5">{footnote}</p>}
    </main>
  );
}
