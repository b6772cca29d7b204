"use client";

import { Unlink } from "lucide-react";
import { api } from "../ui/api.ts";
import { AddButton, IconButton } from "../ui/button.tsx";
import { TextField } from "../ui/fields.tsx";
import { ConfirmDialog, FormDialog } from "../ui/form-dialog.tsx";
import { Allowed } from "../ui/viewer.tsx";

export function AddSubUnit({ unitId }: { unitId: string }) {
  return (
    <Allowed to="units.add_child">
      <FormDialog
        trigger={
          <AddButton variant="secondary" size="small">
            Add a sub-unit
          </AddButton>
        }
        title="Add a sub-unit"
        description="If it is in another unit now, it is taken out of that one."
        submitLabel="Add"
        defaults={{ child_serial_number: "" }}
        submit={(values) => api.units.add_child({ serial_number: unitId, ...values })}
        done="Sub-unit added"
      >
        <TextField name="child_serial_number" label="Serial number" required />
      </FormDialog>
    </Allowed>
  );
}

export function RemoveSubUnit({ unitId, child }: { unitId: string; child: string }) {
  return (
    <Allowed to="units.remove_child">
      <ConfirmDialog
        trigger={
          <IconButton label={`Take out ${child}`}>
            <Unlink />
          </IconButton>
        }
        title={`Take out ${child}?`}
        description="It keeps its own history."
        confirmLabel="Take out"
        danger={false}
        action={() => api.units.remove_child({ serial_number: unitId, child_serial_number: child })}
      />
    </Allowed>
  );
}
