import { clsx } from "clsx";
import type { OutputOf } from "../../core/api/table.ts";
import { PartLink, UnitLink } from "../ui/name-links.tsx";
import { OutcomeBadge } from "../ui/outcome-badge.tsx";
import { SampleBadge } from "./sample.tsx";
import { RemoveSubUnit } from "./sub-unit-controls.tsx";

type Tree = OutputOf<"units.get_tree">;
type Node = Tree["ancestors"][number];

/** The units that hold this one, from the outermost down, and then all that it holds. */
export function AssemblyTree({ unit, tree }: { unit: OutputOf<"units.get">; tree: Tree }) {
  const self: Node = { ...unit, parent_id: unit.parent?.id ?? null, last_outcome: unit.last_run?.outcome ?? null };
  const children = new Map<string | null, Node[]>();
  for (const node of [...tree.ancestors, self, ...tree.descendants]) {
    const siblings = children.get(node.parent_id) ?? [];
    siblings.push(node);
    children.set(node.parent_id, siblings);
  }
  return (
    <ul aria-label="Assembly">
      <Branch node={tree.ancestors.at(-1) ?? self} unitId={unit.id} childrenOf={children} />
    </ul>
  );
}

function Branch({ node, unitId, childrenOf }: { node: Node; unitId: string; childrenOf: Map<string | null, Node[]> }) {
  const children = childrenOf.get(node.id);
  const isSelf = node.id === unitId;
  return (
    <li>
      <div
        aria-current={isSelf || undefined}
        className={clsx("wrap-anywhere flex min-h-8 items-center gap-2 rounded-md px-2", isSelf && "bg-subtle")}
      >
        <span className="flex flex-1 flex-wrap items-center gap-x-3">
          {isSelf ? (
            <span className="font-semibold">{node.serial_number}</span>
          ) : (
            <UnitLink serial={node.serial_number} />
          )}
          <span className="text-muted">
            <PartLink part={node.part} />
          </span>
          <SampleBadge sample={node.sample} />
        </span>
        {node.parent_id === unitId && <RemoveSubUnit unitId={unitId} child={node.serial_number} />}
        {node.last_outcome ? (
          <OutcomeBadge outcome={node.last_outcome} />
        ) : (
          <span className="text-muted text-xs">Not tested</span>
        )}
      </div>
      {children && (
        <ul className="ml-3.5 border-line-strong border-l pl-2">
          {children.map((child) => (
            <Branch key={child.id} node={child} unitId={unitId} childrenOf={childrenOf} />
          ))}
        </ul>
      )}
    </li>
  );
}
