"use client";

import type { ImportTemplate } from "../../core/api/imports.ts";
import { api } from "../ui/api.ts";
import { Button } from "../ui/button.tsx";
import { Card } from "../ui/card.tsx";
import { CodeBlock } from "../ui/code.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { ConfirmDialog } from "../ui/form-dialog.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";
import { Allowed } from "../ui/viewer.tsx";

function Controls({ template: { id, name, mapping } }: { template: ImportTemplate }) {
  return (
    <span className="inline-flex gap-1.5">
      <Dialog wide title={name} description={`template_id: ${id}`} trigger={<Button size="small">Show</Button>}>
        <CodeBlock>{JSON.stringify(mapping, null, 2)}</CodeBlock>
      </Dialog>
      <Allowed to="imports.delete_template">
        <ConfirmDialog
          trigger={<Button size="small">Delete</Button>}
          title={`Delete ${name}?`}
          description="The runs that were imported with it stay."
          confirmLabel="Delete mapping"
          action={() => api.imports.delete_template({ id })}
          done="Mapping deleted"
        />
      </Allowed>
    </span>
  );
}

const COLUMNS: Column<ImportTemplate>[] = [
  { header: "Name", className: "font-medium", wrap: true, cell: ({ name }) => name },
  {
    header: "Created",
    hideBelow: "sm",
    className: "text-muted",
    cell: ({ created_at }) => <Time value={created_at} to="day" />,
  },
  { header: "Actions", hideHeader: true, align: "right", cell: (template) => <Controls template={template} /> },
];

export function SavedMappings({ templates }: { templates: ImportTemplate[] }) {
  return (
    <Card title="Saved mappings" flush>
      <Table label="Saved mappings" columns={COLUMNS} rows={templates} rowKey={({ id }) => id} />
    </Card>
  );
}
