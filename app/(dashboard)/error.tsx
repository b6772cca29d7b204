"use client";

import { ServerCrash } from "lucide-react";
import { DeadEnd } from "@/components/shell/dead-end.tsx";
import { Button } from "@/components/ui/button.tsx";

export default function PageError({ error }: { error: Error & { digest?: string } }) {
  const retry = <Button onClick={() => window.location.reload()}>Try again</Button>;
  return (
    <DeadEnd icon={ServerCrash} title="This page could not be loaded" action={retry}>
      The server or its database may be restarting. Stations keep testing meanwhile.
      {error.digest && ` If it happens again, look for ${error.digest} in the server's log.`}
    </DeadEnd>
  );
}
