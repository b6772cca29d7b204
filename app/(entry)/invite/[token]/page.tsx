import type { PageInput } from "@/app/read.ts";
import { LinkPage } from "../../link-page.tsx";

export const metadata = { title: "Choose a password" };

export default async function InvitationPage({ params }: PageInput<"token">) {
  return <LinkPage token={(await params).token} />;
}
