"use client";

import PageError from "./(dashboard)/error.tsx";

export default function ShellError({ error }: { error: Error }) {
  return (
    <main>
      <PageError error={error} />
    </main>
  );
}
