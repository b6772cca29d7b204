"use client";

import { DeleteByName } from "../records/delete-by-name.tsx";
import { Picture } from "../records/picture.tsx";
import { UploadButton } from "../records/upload-button.tsx";
import { api } from "../ui/api.ts";
import { AddButton, Button, EditButton } from "../ui/button.tsx";
import { TextField } from "../ui/fields.tsx";
import { FormDialog } from "../ui/form-dialog.tsx";
import { paths } from "../ui/paths.ts";
import { useAction } from "../ui/use-action.ts";
import { Allowed } from "../ui/viewer.tsx";

interface Revision {
  part_number: string;
  revision_number: string;
}

export function NewRevision({ part }: { part: string }) {
  return (
    <Allowed to="revisions.create">
      <FormDialog
        trigger={
          <AddButton variant="secondary" size="small">
            New revision
          </AddButton>
        }
        title={`New revision of ${part}`}
        submitLabel="Create revision"
        defaults={{ number: "" }}
        submit={(values) => api.revisions.create({ part_number: part, ...values })}
        done="Revision created"
      >
        <TextField name="number" label="Revision" required />
      </FormDialog>
    </Allowed>
  );
}

export function RevisionControls({ revision }: { revision: Revision }) {
  const name = `${revision.part_number} rev ${revision.revision_number}`;
  return (
    <>
      <Allowed to="revisions.update">
        <FormDialog
          trigger={<EditButton>Rename</EditButton>}
          title={`Rename ${name}`}
          submitLabel="Save"
          defaults={{ number: revision.revision_number }}
          submit={(values) => api.revisions.update({ ...revision, ...values })}
          done="Revision renamed"
          goTo={(_, values) => paths.revision(revision.part_number, values.number.trim())}
        >
          <TextField name="number" label="Revision" required />
        </FormDialog>
      </Allowed>
      <DeleteByName
        needs="revisions.delete"
        kind="revision"
        name={name}
        description="Its units and runs go with it, for good. A part goes with its last revision."
        action={() => api.revisions.delete(revision)}
        list="/parts"
      />
    </>
  );
}

export function RevisionPicture({ revision, url }: { revision: Revision; url: string | null }) {
  const { run, pending } = useAction();
  async function send(file: File) {
    const { id, upload_url } = await api.attachments.initialize({ name: file.name, content_type: file.type });
    await api.upload(upload_url, file);
    await api.revisions.update({ ...revision, image_id: id });
  }
  return (
    <div className="flex flex-wrap items-end gap-2 empty:hidden">
      {url && <Picture url={url} alt={`${revision.part_number} rev ${revision.revision_number}`} />}
      <Allowed to="revisions.update">
        <UploadButton
          label={url ? "Change the picture" : "Add a picture"}
          accept="image/png,image/jpeg,image/webp"
          send={send}
        />
        {url && (
          <Button
            size="small"
            pending={pending}
            onClick={() => run(() => api.revisions.update({ ...revision, image_id: "" }))}
          >
            Remove the picture
          </Button>
        )}
      </Allowed>
    </div>
  );
}
