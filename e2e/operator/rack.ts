import { scratchFolder } from "../support/scratch.ts";

const PHASES = `
import { once } from "node:events";
export async function measure({ unit, measurements, ui, signal }) {
  const serial = unit.serial_number;
  measurements.rail = serial.startsWith("FAIL") ? 4.61 : serial.startsWith("MARGINAL") ? 5.18 : 5.02;
  if (serial.startsWith("ERROR")) throw new Error("The multimeter does not answer");
  ui.reading = "5.02 V";
  if (serial.startsWith("HOLD")) await once(signal, "abort");
}
export const asks = ({ unit }) => unit.serial_number.startsWith("ASK");
`;

/** The folder of a procedure with many slots. Serial numbers that start with FAIL, ERROR, HOLD or ASK do so. */
export function rackProcedure(slots: number, start: "together" | "independent"): string {
  const procedure = {
    name: "Burn-in rack",
    version: "1.0.0",
    unit: { part_number: { default_value: "PB-100" } },
    execution: {
      start,
      slots: Array.from({ length: slots }, (_, index) => ({ key: `slot_${index + 1}`, name: `Slot ${index + 1}` })),
    },
    main: [
      { name: "Warm up" },
      {
        name: "Measure",
        typescript: "phases.ts:measure",
        measurements: [{ key: "rail", name: "Rail voltage", unit: "V", min: 4.8, max: 5.2, marginal_max: 5.15 }],
        ui: { components: [{ key: "reading", type: "text", label: "Live voltage", size: "2xl" }] },
      },
      {
        name: "Lamp",
        run_if: { typescript: "phases.ts:asks" },
        ui: { components: [{ key: "lamp", type: "switch", label: "Is the lamp lit?" }] },
      },
    ],
  };
  return scratchFolder({ "procedure.yaml": JSON.stringify(procedure), "phases.ts": PHASES });
}
