import type { Site } from "./site.ts";

export interface StoredRun {
  id: string;
  serial: string;
  outcome: string;
  /** What the run says of its release, and what its deployment was built from. */
  version: string | null;
  deployed_version: string | null;
  duration_ms: number;
  teardown_attempted: boolean;
  values: Record<string, number | null>;
  /** The digest of the stored bytes, by the station's id for the attachment. */
  attachments: [id: string, sha256: string | null][];
}

const RUNS = `
  SELECT r.id, u.serial_number AS serial, r.outcome, v.tag AS version, r.deployment_id,
    (extract(epoch FROM r.ended_at - r.started_at) * 1000)::float8 AS duration_ms,
    EXISTS (SELECT FROM phases p WHERE p.run_seq = r.seq AND p.name = 'Power off' AND p.outcome <> 'SKIP')
      AS teardown_attempted,
    (SELECT coalesce(json_object_agg(d.name, m.value), '{}') FROM measurements m
      JOIN measurement_definitions d ON d.id = m.definition_id WHERE m.run_seq = r.seq) AS values,
    (SELECT coalesce(json_agg(json_build_array(a.attachment_id, (
        SELECT encode(sha256(string_agg(c.data, '' ORDER BY c.position)), 'hex')
        FROM blobs b JOIN blob_chunks c USING (chunk_set) WHERE b.sha256 = a.sha256))), '[]')
      FROM attachments a WHERE a.run_id = r.id) AS attachments
  FROM runs r JOIN units u ON u.id = r.unit_id LEFT JOIN procedure_versions v ON v.id = r.version_id`;

/** Straight from Postgres, so that no reading code of the server's can hide a row. */
export async function readStoredRuns(site: Site): Promise<StoredRun[]> {
  const rows = await site.query<Omit<StoredRun, "deployed_version"> & { deployment_id: string | null }>(RUNS);
  const versions = new Map<string | null, string | null>();
  for (const id of new Set(rows.flatMap(({ deployment_id }) => deployment_id ?? []))) {
    const deployment = await site
      .client()
      .deployments.get({ id })
      .catch(() => undefined);
    versions.set(id, deployment?.procedure_version ?? null);
  }
  return rows.map((row) => ({ ...row, deployed_version: versions.get(row.deployment_id) ?? null }));
}
