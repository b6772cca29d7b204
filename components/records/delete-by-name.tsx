"use client";

import { Trash2 } from "lucide-react";
import type { OperationName } from "../../core/api/table.ts";
import { Button } from "../ui/button.tsx";
import { ConfirmDialog } from "../ui/form-dialog.tsx";
import { Allowed } from "../ui/viewer.tsx";

interface DeleteByNameProps {
  needs: OperationName;
  /** Such as "batch". */
  kind: string;
  name: string;
  /** What else is lost. */
  description: string;
  action: () => Promise<unknown>;
  /** The list to return to. */
  list: string;
}

/** Deletes what the page is about, once its name has been typed. */
export function DeleteByName({ needs, kind, name, description, action, list }: DeleteByNameProps) {
  return (
    <Allowed to={needs}>
      <ConfirmDialog
        trigger={
          <Button>
            <Trash2 /> Delete
          </Button>
        }
        title={`Delete ${name}?`}
        description={description}
        typeToConfirm={name}
        confirmLabel={`Delete ${kind}`}
        action={action}
        done={`Deleted ${name}`}
        goTo={() => list}
      />
    </Allowed>
  );
}
