import { Lock } from "lucide-react";
import { readViewer } from "@/app/read.ts";
import { DeadEnd } from "@/components/shell/dead-end.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";

export const metadata = { title: "No access" };

export default async function NoAccessPage() {
  const { user } = await readViewer();
  return (
    <DeadEnd
      icon={Lock}
      title="Your role cannot open this page"
      action={<ButtonLink href="/">Go to the start</ButtonLink>}
    >
      You are signed in as {user.email}, with the role {user.role}. An admin can change that under Settings, People.
    </DeadEnd>
  );
}
