import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import { Link } from "./link.tsx";

interface PageProps {
  title: ReactNode;
  /** Badges beside the title. */
  badges?: ReactNode;
  description?: ReactNode;
  /** The pages above this one, outermost first. */
  parents?: { label: string; href: string }[];
  actions?: ReactNode;
  children: ReactNode;
}

/** A page's heading, and the even spacing of its blocks. */
export function Page({ title, badges, description, parents, actions, children }: PageProps) {
  return (
    <div className="flex flex-col gap-4">
      <div className="flex flex-wrap items-end justify-between gap-3 pb-1">
        <div className="min-w-0">
          {parents && (
            <nav aria-label="Breadcrumbs" className="mb-1 flex flex-wrap items-center gap-1 text-muted text-xs">
              {parents.map(({ label, href }) => (
                <span key={href} className="flex min-w-0 items-center gap-1">
                  <Link href={href} className="truncate">
                    {label}
                  </Link>
                  <ChevronRight className="size-3 shrink-0" />
                </span>
              ))}
            </nav>
          )}
          <div className="flex min-h-8 flex-wrap items-center gap-2">
            <h1 className="wrap-anywhere font-semibold text-xl tracking-tight">{title}</h1>
            {badges}
          </div>
          {description && <div className="wrap-anywhere text-muted">{description}</div>}
        </div>
        {actions && <div className="flex flex-wrap items-center gap-2 print:hidden">{actions}</div>}
      </div>
      {children}
    </div>
  );
}
