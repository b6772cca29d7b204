import { read } from "@/app/read.ts";
import { NameForm, PasswordForm } from "@/components/settings/account-forms.tsx";
import { Card } from "@/components/ui/card.tsx";

export const metadata = { title: "Account" };

export default async function AccountPage() {
  const { user, has_password } = await read("account.get", {});
  const passwordNote = has_password
    ? "Changing it signs you out everywhere else."
    : "You signed in by a link. Set a password to sign in without one.";
  return (
    <div className="flex max-w-xl flex-col gap-4">
      <Card title="Profile" description={`${user.email}, ${user.role}`}>
        <NameForm name={user.name} />
      </Card>
      <Card title="Password" description={passwordNote}>
        <PasswordForm hasPassword={has_password} />
      </Card>
    </div>
  );
}
