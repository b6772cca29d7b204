import type { ReactNode } from "react";

/** The main blocks of a page, with smaller ones beside them, or on a narrow screen after them. */
export function Columns({ side, children }: { side: ReactNode; children: ReactNode }) {
  return (
    <div className="grid items-start gap-4 xl:grid-cols-[minmax(0,1fr)_19rem]">
      <div className="flex min-w-0 flex-col gap-4">{children}</div>
      <div className="grid min-w-0 items-start gap-4 md:max-xl:grid-cols-2">{side}</div>
    </div>
  );
}
