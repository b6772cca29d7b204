import { callOperation } from "@/app/read.ts";
import { LinkForm } from "@/components/settings/entry-forms.tsx";
import { EntryCard } from "@/components/shell/entry-card.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";
import { describeError } from "@/core/errors/describe-error.ts";
import { isJiglineError } from "@/core/errors/error.ts";

/** A set-up, invitation or password link. Opening it does not use it up. */
export async function LinkPage({ token }: { token: string }) {
  const link = await callOperation("account.inspect_link", { token }).catch((error: unknown) => {
    if (isJiglineError(error) && error.code !== "internal") return error;
    throw error;
  });
  if (link instanceof Error) {
    const why =
      link.code === "invalid_argument" ? "It is incomplete. Check that you copied all of it." : describeError(link);
    return (
      <EntryCard title="This link does not work" description={why}>
        <ButtonLink href="/sign-in">Go to sign-in</ButtonLink>
      </EntryCard>
    );
  }
  const text = {
    setup: { title: "Set up Jigline", description: "This first account is an admin, and can invite the others." },
    invitation: {
      title: `Join ${link.site_name}`,
      description: `${link.email} is invited with the role ${link.role}.`,
    },
    password_reset: { title: "Choose a new password", description: `For ${link.email}.` },
  };
  return (
    <EntryCard {...text[link.purpose]}>
      <LinkForm token={token} link={link} />
    </EntryCard>
  );
}
