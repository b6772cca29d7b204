import type { PageInput } from "@/app/read.ts";
import { SignInForm } from "@/components/settings/entry-forms.tsx";
import { EntryCard } from "@/components/shell/entry-card.tsx";
import { Notice } from "@/components/ui/notice.tsx";
import { returnPath } from "./return-path.ts";

export const metadata = { title: "Sign in" };

export default async function SignInPage({ searchParams }: PageInput) {
  const { next, link } = await searchParams;
  return (
    <EntryCard
      title="Sign in"
      footnote="No password? Ask an admin for a link. On a new server, open the one that it printed when it started."
    >
      {link === "invalid" && <Notice tone="warn" title="That sign-in link has been used, or has expired." />}
      <SignInForm next={returnPath(next)} />
    </EntryCard>
  );
}
