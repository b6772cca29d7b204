import { read, readViewer } from "@/app/read.ts";
import { Invite, PersonControls, WithdrawInvitation } from "@/components/settings/people-controls.tsx";
import { Badge } from "@/components/ui/badge.tsx";
import { Card } from "@/components/ui/card.tsx";
import { type Column, Table } from "@/components/ui/table.tsx";
import { Time } from "@/components/ui/time.tsx";
import type { UserOutput } from "@/core/api/accounts.ts";
import type { OutputOf } from "@/core/api/table.ts";

export const metadata = { title: "People" };

const PEOPLE_COLUMNS: Column<UserOutput>[] = [
  {
    header: "Name",
    className: "font-medium",
    wrap: true,
    cell: ({ name, banned }) => (
      <>
        {name} {banned && <Badge>Deactivated</Badge>}
      </>
    ),
  },
  { header: "Email", hideBelow: "sm", className: "text-muted", cell: (person) => person.email },
  { header: "Role", className: "capitalize", cell: (person) => person.role },
  {
    header: "Joined",
    hideBelow: "md",
    className: "text-muted",
    cell: (person) => <Time value={person.created_at} to="day" />,
  },
];

const CONTROLS: Column<UserOutput> = {
  header: "Actions",
  hideHeader: true,
  cell: (person) => <PersonControls person={person} />,
};

const INVITATION_COLUMNS: Column<OutputOf<"invitations.list">["data"][number]>[] = [
  { header: "Email", wrap: true, cell: (invitation) => invitation.email },
  { header: "Role", className: "capitalize", cell: (invitation) => invitation.role },
  {
    header: "Expires",
    hideBelow: "sm",
    className: "text-muted",
    cell: (invitation) => <Time value={invitation.expires_at} to="minute" />,
  },
  {
    header: "Actions",
    hideHeader: true,
    align: "right",
    cell: ({ id, email }) => <WithdrawInvitation id={id} email={email} />,
  },
];

export default async function PeoplePage() {
  const [{ allowed }, people] = await Promise.all([readViewer(), read("users.list", {})]);
  const invitations = allowed.includes("invitations.list") ? (await read("invitations.list", {})).data : [];
  return (
    <>
      <Card title="People" actions={<Invite />} flush>
        <Table
          label="People"
          columns={[...PEOPLE_COLUMNS, allowed.includes("users.update") && CONTROLS]}
          rows={people}
          rowKey={(person) => person.id}
        />
      </Card>
      {invitations.length > 0 && (
        <Card title="Open invitations" flush>
          <Table
            label="Open invitations"
            columns={INVITATION_COLUMNS}
            rows={invitations}
            rowKey={(invitation) => invitation.id}
          />
        </Card>
      )}
    </>
  );
}
