"use client";

import { clsx } from "clsx";
import { BookOpen, LogOut } from "lucide-react";
import { usePathname } from "next/navigation";
import { api } from "../ui/api.ts";
import { IconButton } from "../ui/button.tsx";
import { Link, PlainLink } from "../ui/link.tsx";
import { closestHref } from "../ui/tabs.tsx";
import { useAction } from "../ui/use-action.ts";
import { useViewer } from "../ui/viewer.tsx";
import { Logo } from "./logo.tsx";
import { SIDEBAR } from "./navigation.ts";
import { ThemeSwitch } from "./theme-switch.tsx";

const ENTRY = "flex h-8 items-center gap-2.5 rounded-md px-2 font-medium [&_svg]:size-4 [&_svg]:stroke-[1.75]";
const IDLE = "text-muted hover:bg-subtle hover:text-ink";

export function Sidebar({ onNavigate }: { onNavigate?: () => void }) {
  const { allowed, user } = useViewer();
  const groups = SIDEBAR.map((group) => ({
    ...group,
    entries: group.entries.filter(({ needs }) => allowed.includes(needs)),
  }));
  const hrefs = groups.flatMap((group) => group.entries.map((entry) => entry.href));
  const current = closestHref(hrefs, usePathname());
  return (
    <div className="flex h-full flex-col">
      <PlainLink href="/" onClick={onNavigate} className="mx-3 flex h-12 shrink-0 items-center self-start rounded px-1">
        <Logo />
      </PlainLink>
      <nav aria-label="Main" className="flex flex-1 flex-col gap-4 overflow-y-auto p-2">
        {groups
          .filter((group) => group.entries.length > 0)
          .map(({ heading = "", entries }) => (
            <div key={heading} className="flex flex-col gap-px">
              {heading && <p className="px-2 pb-1 text-muted text-xs">{heading}</p>}
              {entries.map(({ href, label, icon: Icon }) => (
                <PlainLink
                  key={href}
                  href={href}
                  onClick={onNavigate}
                  aria-current={href === current ? "page" : undefined}
                  className={clsx(ENTRY, href === current ? "bg-line/70" : IDLE)}
                >
                  <Icon /> {label}
                </PlainLink>
              ))}
            </div>
          ))}
        {allowed.includes("keys.create") && (
          <a href={api.urlOf("site.reference", {})} className={clsx(ENTRY, IDLE, "mt-auto shrink-0")}>
            <BookOpen /> API reference
          </a>
        )}
      </nav>
      <div className="flex flex-col items-start gap-2.5 border-t p-3">
        <div className="flex w-full items-center justify-between gap-2 pl-1">
          <Link href="/settings" onClick={onNavigate} className="min-w-0">
            <span className="block truncate font-medium">{user.name}</span>
            <span className="block text-muted text-xs capitalize">{user.role}</span>
          </Link>
          <SignOutButton />
        </div>
        <ThemeSwitch />
      </div>
    </div>
  );
}

function SignOutButton() {
  const { run, pending } = useAction();
  async function signOut() {
    await api.account.sign_out();
    // A full load, so that the router forgets the pages that it has cached.
    window.location.assign("/sign-in");
  }
  return (
    <IconButton label="Sign out" disabled={pending} onClick={() => run(signOut)}>
      <LogOut />
    </IconButton>
  );
}
