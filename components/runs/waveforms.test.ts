import { expect, test } from "vitest";
import { waveformsOf } from "./waveforms.ts";

const measurement = { name: "sweep", outcome: "PASS" } as const;

test("axes in different units get a chart each, with their own limits", () => {
  const charts = waveformsOf({
    ...measurement,
    x_axis: { name: "Time", units: "ms", data: [0, 1] },
    y_axis: [
      { name: "Output", units: "V", data: [3.3, "NaN"], validators: [{ operator: "<=", expected_value: 3.4 }] },
      {
        name: "Load",
        units: "A",
        data: [1, 2],
        validators: [{ operator: ">", expected_value: [0, 1], is_decisive: false }],
      },
    ],
  });
  expect(charts.map(({ xLabel, yLabel }) => [xLabel, yLabel])).toEqual([
    ["Time (ms)", "Output (V)"],
    ["Time (ms)", "Load (A)"],
  ]);
  expect(charts[0]?.series[0]?.y).toEqual(Float64Array.of(3.3, Number.NaN));
  expect(charts[0]?.limits).toEqual([{ value: 3.4, marginal: false }]);
  expect(charts[1]?.limits).toEqual([{ x: Float64Array.of(0, 1), y: Float64Array.of(0, 1), marginal: true }]);
});

test("rows with a second coordinate become one series for each of its values", () => {
  const rows = [
    [0, "A", 1],
    [0, "B", 5],
    [1, "A", 2],
    [1, "B", 6],
  ];
  const [chart] = waveformsOf({ ...measurement, measured_value: rows, dimensions: ["t", "channel"] });
  expect(chart?.series).toEqual([
    { label: "channel A", x: [0, 1], y: [1, 2] },
    { label: "channel B", x: [0, 1], y: [5, 6] },
  ]);
});

test("text is not charted", () => {
  expect(waveformsOf({ ...measurement, measured_value: ["red", "green"] })).toEqual([]);
});
