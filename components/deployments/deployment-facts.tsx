import { Download } from "lucide-react";
import type { DeploymentDetail } from "../../core/api/deployments.ts";
import type { ArtifactFile } from "../../core/deployments/manifest.ts";
import { countOf, formatBytes, formatDuration } from "../../core/display/format-number.ts";
import { DownloadLink } from "../ui/button.tsx";
import { Card } from "../ui/card.tsx";
import { Code } from "../ui/code.tsx";
import { Fact, Facts } from "../ui/facts.tsx";
import { type Column, Table } from "../ui/table.tsx";
import { Time } from "../ui/time.tsx";
import { Allowed } from "../ui/viewer.tsx";
import { buildMilliseconds, DeploymentLink, TRIGGER_NAMES } from "./deployment-marks.tsx";

const FILES_SHOWN = 300;

type Props = { deployment: DeploymentDetail };

export function SourceFacts({ deployment }: Props) {
  const { commit, ref, promoted_from_id: from } = deployment;
  return (
    <Card title="Source">
      <Facts stacked>
        <Fact label="Created">
          <Time value={deployment.deployed_at} />
        </Fact>
        <Fact label="Trigger">{TRIGGER_NAMES[deployment.trigger]}</Fact>
        <Fact label="By">{deployment.created_by_user?.name}</Fact>
        <Fact label="Promoted from">{from && <DeploymentLink id={from} />}</Fact>
        <Fact label={commit?.branch ? "Branch" : "Asked for"}>
          {commit?.branch?.name ?? (ref !== commit?.sha && ref)}
        </Fact>
        <Fact label="Commit">{commit && <Code>{commit.sha}</Code>}</Fact>
        <Fact label="Author">{commit?.author_username}</Fact>
        <Fact label="Committed">{commit?.committed_at && <Time value={commit.committed_at} />}</Fact>
        <Fact label="Message">{commit?.message && <span className="whitespace-pre-line">{commit.message}</span>}</Fact>
      </Facts>
    </Card>
  );
}

export function ArtifactFacts({ deployment }: Props) {
  const { id, artifact_sha256: sha256, artifact_size_bytes: size, platform } = deployment;
  if (!sha256) return null;
  const milliseconds = !deployment.promoted_from_id && buildMilliseconds(deployment);
  const download = (
    <Allowed to="deployments.artifact">
      <DownloadLink size="small" href={`/api/v2/deployments/${id}/artifact`}>
        <Download /> Download
      </DownloadLink>
    </Allowed>
  );
  return (
    <Card title="Artifact" actions={download}>
      <Facts stacked>
        <Fact label="Version">{deployment.procedure_version}</Fact>
        <Fact label="Runtime">{deployment.runtime_version}</Fact>
        <Fact label="Platform">{platform === "any" ? "Any" : platform}</Fact>
        <Fact label="Size">{size && formatBytes(size)}</Fact>
        <Fact label="Built in">{milliseconds ? formatDuration(milliseconds) : null}</Fact>
        <Fact label="SHA-256">
          <Code>{sha256}</Code>
        </Fact>
      </Facts>
    </Card>
  );
}

const FILE_COLUMNS: Column<ArtifactFile>[] = [
  { header: "File", wrap: true, cell: ({ path }) => <span className="font-mono text-xs">{path}</span> },
  { header: "Size", align: "right", className: "text-muted", cell: ({ size }) => formatBytes(size) },
];

export function ArtifactContents({ files }: { files: ArtifactFile[] }) {
  const note = files.length > FILES_SHOWN ? `, of which the first ${FILES_SHOWN} are shown` : "";
  return (
    <Card title="Contents" description={countOf(files.length, "file") + note} flush>
      <Table label="Contents" columns={FILE_COLUMNS} rows={files.slice(0, FILES_SHOWN)} rowKey={({ path }) => path} />
    </Card>
  );
}
