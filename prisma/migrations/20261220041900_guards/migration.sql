-- What the Prisma schema cannot say.

CREATE FUNCTION refuse_edit() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION 'rows of % cannot be edited', TG_TABLE_NAME USING ERRCODE = 'integrity_constraint_violation';
END $$;

-- A run's metadata may change, and its batch and version may be deleted. The rest is the result.
CREATE TRIGGER unchangeable BEFORE UPDATE OF
  id, seq, procedure_id, unit_id, revision_id, deployment_id, environment, outcome, started_at, ended_at, duration_ms,
  marginal, partial, simulated, yield_role, slot_key, operator, docstring, detail, created_at
  ON runs FOR EACH ROW EXECUTE FUNCTION refuse_edit();

-- These rows go only when what owns them goes, by a cascade, which runs one trigger deep.
DO $$
DECLARE
  guarded text;
BEGIN
  FOREACH guarded IN ARRAY ARRAY['phases', 'measurements', 'measurement_definitions', 'series', 'logs', 'audit_entries'] LOOP
    EXECUTE format(
      'CREATE TRIGGER unchangeable BEFORE UPDATE OR DELETE ON %I
       FOR EACH STATEMENT WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION refuse_edit()', guarded);
  END LOOP;
END $$;

ALTER TABLE api_keys ADD CONSTRAINT one_holder CHECK ((user_id IS NULL) <> (station_id IS NULL));
ALTER TABLE installation ADD CONSTRAINT one_row CHECK (id = 1);

-- Readings and attachments barely compress, and trying costs more than writing them.
ALTER TABLE series ALTER data SET STORAGE EXTERNAL;
ALTER TABLE blob_chunks ALTER data SET STORAGE EXTERNAL;

-- In byte order, the unique index also serves searches by prefix, whatever the database's locale.
ALTER TABLE units ALTER key TYPE text COLLATE "C";
ALTER TABLE parts ALTER key TYPE text COLLATE "C";
ALTER TABLE batches ALTER key TYPE text COLLATE "C";

-- These only grow. Frequent vacuums keep their visibility maps, and so index-only scans, current.
ALTER TABLE measurements SET (autovacuum_vacuum_insert_scale_factor = 0.02, autovacuum_analyze_scale_factor = 0.02);
ALTER TABLE phases SET (autovacuum_vacuum_insert_scale_factor = 0.02);
