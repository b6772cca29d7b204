/** Records in the shape that OpenHTF writes. */
const START = Date.UTC(2026, 2, 2, 8);

export function htfPhase(name: string, fields: object = {}): object {
  const times = { start_time_millis: START + 10, end_time_millis: START + 20 };
  return {
    name,
    descriptor_id: 1,
    outcome: "PASS",
    result: { phase_result: "CONTINUE" },
    measurements: {},
    ...times,
    ...fields,
  };
}

export function htfRecord(dut_id: unknown, fields: object = {}): object {
  const supply = { name: "supply", outcome: "PASS", validators: ["11.5 <= x <= 12.5"], measured_value: 12.1 };
  return {
    ...{ dut_id, station_id: "bench-1", outcome: "PASS", start_time_millis: START, end_time_millis: START + 5000 },
    metadata: { test_name: "Pump test", part_number: "PUMP-1", config: { password: "a station's password" } },
    phases: [htfPhase("power", { measurements: { supply } })],
    ...fields,
  };
}
