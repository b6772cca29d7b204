import { expect, test } from "vitest";
import { describeMeasured } from "../../core/limits/wording.ts";
import { lightEvent } from "./lighten.ts";

test("a long waveform is thinned for the screen without hiding the point that failed", () => {
  const axis = (data: unknown[]) => ({ key: "a", name: "A", data, validators: [], aggregations: [] });
  const times = Array.from({ length: 200_000 }, (_, index) => index);
  const volts = times.map((index) => ({ 77777: 9.9, 123456: -1 })[index] ?? 3.3);
  const measurement = { name: "m", outcome: "FAIL", x_axis: axis(times), y_axis: [axis(volts)] };
  const light = lightEvent({ type: "measurement_recorded", value: null, measurement } as never).measurement;
  expect(light.y_axis[0].data.length).toBeLessThan(10_000);
  expect(describeMeasured(light)).toBe("-1 … 9.9");
  expect(light.x_axis.data[light.y_axis[0].data.indexOf(9.9)]).toBe(77_777);
});
