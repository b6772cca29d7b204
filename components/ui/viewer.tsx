"use client";

import { createContext, type ReactNode, use } from "react";
import type { UserOutput } from "../../core/api/accounts.ts";
import type { OperationName } from "../../core/api/table.ts";

/** Who is looking at the page, and at which site. */
export interface Viewer {
  user: UserOutput;
  siteName: string;
  timeZone: string;
  /** The operations that their role may call. */
  allowed: OperationName[];
}

const ViewerContext = createContext<Viewer | null>(null);

export function ViewerProvider({ viewer, children }: { viewer: Viewer; children: ReactNode }) {
  return <ViewerContext value={viewer}>{children}</ViewerContext>;
}

export function useViewer(): Viewer {
  const viewer = use(ViewerContext);
  if (!viewer) throw new Error("This component belongs in a page that needs sign-in.");
  return viewer;
}

/** Shows a control only to roles that may call its operation. The server still checks. */
export function Allowed({ to, children }: { to: OperationName; children: ReactNode }) {
  return useViewer().allowed.includes(to) && children;
}
