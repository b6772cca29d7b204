-- Asked only of simulated and partial runs that ended in ERROR or ABORTED. Written out in a query, its cost would be
-- charged to every run, and beside that sum the planner could no longer tell an index from a scan of the whole table.
CREATE FUNCTION has_failed_phase(run int) RETURNS boolean LANGUAGE plpgsql STABLE PARALLEL SAFE COST 1 AS $$
BEGIN
  RETURN EXISTS (
    SELECT FROM phases p WHERE p.run_seq = run AND p.is_final AND (
      p.outcome = 'FAIL' OR p.outcome = 'ERROR' AND EXISTS (
        SELECT FROM measurements WHERE run_seq = run AND phase_position = p.position AND outcome = 'FAIL')));
END $$;
