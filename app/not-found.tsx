import NotFound from "./(dashboard)/not-found.tsx";

export default function UnknownAddress() {
  return (
    <main>
      <NotFound />
    </main>
  );
}
