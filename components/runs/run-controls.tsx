"use client";

import { Trash2 } from "lucide-react";
import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import { ConfirmDialog } from "../ui/form-dialog.tsx";
import { paths } from "../ui/paths.ts";
import { Allowed } from "../ui/viewer.tsx";

export function DeleteRun({ id, serial }: { id: string; serial: string }) {
  return (
    <Allowed to="runs.delete">
      <ConfirmDialog
        trigger={
          <Button>
            <Trash2 /> Delete
          </Button>
        }
        title="Delete this run?"
        description={`Its results leave the history of ${serial} and every figure, for good. The audit log records that you deleted it.`}
        confirmLabel="Delete run"
        action={() => api.runs.delete({ ids: [id] })}
        done="Run deleted"
        goTo={() => paths.runs()}
      />
    </Allowed>
  );
}
