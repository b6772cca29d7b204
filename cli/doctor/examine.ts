import { errorFields } from "../../core/errors/error.ts";
import { type Finding, problem } from "./finding.ts";
import { checkDisk, checkNode, checkPython, checkSerialPorts } from "./machine.ts";
import { checkOutbox } from "./outbox.ts";
import { checkServer } from "./server.ts";

/** A check that breaks is a finding too, and the others still run. */
async function guarded(check: string, work: () => Finding | Promise<Finding | Finding[]>): Promise<Finding[]> {
  try {
    return [await work()].flat();
  } catch (error) {
    const { message, suggestion = "Mend this, and run the check again." } = errorFields(error);
    return [problem(check, message, suggestion)];
  }
}

export async function examine(dataFolder: string, profile: string | undefined): Promise<Finding[]> {
  const findings = await Promise.all([
    guarded("Node", checkNode),
    guarded("Python", checkPython),
    guarded("Serial ports", checkSerialPorts),
    guarded("Disk", () => checkDisk(dataFolder)),
    guarded("Server", () => checkServer(dataFolder, profile)),
    guarded("Outbox", () => checkOutbox(dataFolder)),
  ]);
  return findings.flat();
}
