"use client";

import { Trash2 } from "lucide-react";
import { UploadButton } from "../records/upload-button.tsx";
import { api } from "../ui/api.ts";
import { IconButton } from "../ui/button.tsx";
import { ConfirmDialog } from "../ui/form-dialog.tsx";
import { Allowed } from "../ui/viewer.tsx";

export function AttachToUnit({ unitId }: { unitId: string }) {
  async function send(file: File) {
    const target = await api.units.create_attachment({
      serial_number: unitId,
      name: file.name,
      content_type: file.type || undefined,
    });
    await api.upload(target.upload_url, file);
  }
  return (
    <Allowed to="units.create_attachment">
      <UploadButton label="Upload" send={send} />
    </Allowed>
  );
}

export function DeleteUnitAttachment({ unitId, id, name }: { unitId: string; id: string; name: string }) {
  return (
    <Allowed to="units.delete_attachment">
      <ConfirmDialog
        trigger={
          <IconButton label={`Delete ${name}`}>
            <Trash2 />
          </IconButton>
        }
        title={`Delete ${name}?`}
        description="The file cannot be brought back."
        confirmLabel="Delete file"
        action={() => api.units.delete_attachment({ serial_number: unitId, ids: [id] })}
      />
    </Allowed>
  );
}
