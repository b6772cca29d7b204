import { SearchX } from "lucide-react";
import { DeadEnd } from "@/components/shell/dead-end.tsx";
import { ButtonLink } from "@/components/ui/button.tsx";

export default function NotFound() {
  return (
    <DeadEnd icon={SearchX} title="Not found" action={<ButtonLink href="/">Go to the overview</ButtonLink>}>
      There is nothing at this address. It may have been renamed or deleted, or its station may not have uploaded it
      yet.
    </DeadEnd>
  );
}
