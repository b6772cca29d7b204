import { LoadingRows, Skeleton } from "@/components/ui/skeleton.tsx";

export default function Loading() {
  return (
    <div className="flex flex-col gap-5">
      <Skeleton className="h-8 w-48" />
      <LoadingRows />
    </div>
  );
}
