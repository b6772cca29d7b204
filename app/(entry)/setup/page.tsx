import type { PageInput } from "@/app/read.ts";
import { LinkPage } from "../link-page.tsx";

export const metadata = { title: "Set up" };

export default async function SetupPage({ searchParams }: PageInput) {
  const { token } = await searchParams;
  return <LinkPage token={String(token ?? "")} />;
}
