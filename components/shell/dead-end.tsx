import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

interface DeadEndProps {
  icon: LucideIcon;
  title: string;
  action: ReactNode;
  children: ReactNode;
}

/** All of a page that cannot be shown. */
export function DeadEnd({ icon: Icon, title, action, children }: DeadEndProps) {
  return (
    <div className="mx-auto flex max-w-md flex-col items-center gap-2 px-4 py-[18vh] text-center">
      <Icon className="size-7 text-muted" strokeWidth={1.5} />
      <h1 className="font-semibold text-lg tracking-tight">{title}</h1>
      <p className="mb-3 text-muted">{children}</p>
      {action}
    </div>
  );
}
