import { ListChecks } from "lucide-react";
import { Code } from "../ui/code.tsx";
import { EmptyState } from "../ui/empty-state.tsx";

export function NoRuns() {
  return (
    <EmptyState icon={ListChecks} title="No runs yet">
      Test a unit at a station, or run <Code>jigline run PATH --upload</Code>. Its result appears here as soon as it
      arrives.
    </EmptyState>
  );
}
