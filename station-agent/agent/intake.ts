import { JiglineError } from "../../core/errors/error.ts";
import type { Procedure, Slot } from "../../core/format/procedure.ts";
import { identityFromAnswers, needsIdentityForm } from "../../core/prompts/identity.ts";
import type { Execution, IdentityValues } from "../engine/contract.ts";
import { readIdentity } from "../engine/identify.ts";
import { invalidValues } from "../screen/drive-executions.ts";
import type { Requirements } from "./requirements.ts";
import type { Selected, Selection } from "./selection.ts";
import type { SignIn } from "./sign-in.ts";
import type { LoadedUnit } from "./slots.ts";

export interface IntakeOptions {
  selection: Selection;
  signIn: SignIn;
  requirements: Requirements;
}

function unitFrom(procedure: Procedure, values: IdentityValues, slot: Slot | undefined): LoadedUnit {
  const { identity, problems } = readIdentity(procedure, slot, values);
  // With no form, what is missing is for a phase to read from the unit.
  const faults = problems.filter(({ reason }) => reason !== "missing_required" || needsIdentityForm(procedure));
  if (faults.length > 0) throw invalidValues(faults);
  const byDefault = identityFromAnswers(procedure, {}, slot).identity.serial_number;
  return { values, identity, scanned: identity.serial_number !== byDefault };
}

/** What is wrong with a scan itself says more than "busy" would, so it is read before a slot is found for it. */
function readBeforePlacing(
  { slots, offer }: Selected,
  values: IdentityValues,
  slotKey: string | undefined,
): LoadedUnit {
  return unitFrom(offer.procedure, values, slots.all.find(({ key }) => key === slotKey) ?? slots.all[0]);
}

function nothingToStart(message: string): JiglineError {
  return new JiglineError("nothing_to_start", message, { suggestion: "Scan a unit." });
}

/** Takes units in and starts them. Call one method at a time. */
export class Intake {
  /** The waiting units are to start without the other slots, and only a swap is holding them. */
  private startRequested = false;

  constructor(private readonly options: IntakeOptions) {}

  async identify(values: IdentityValues, slotKey: string | undefined): Promise<void> {
    const selected = await this.ready();
    const { identity, scanned } = readBeforePlacing(selected, values, slotKey);
    if (scanned) selected.slots.refuseDoubleScan(identity.serial_number);
    await this.load(selected, values, slotKey);
    await this.startWaiting();
  }

  /** For a machine, which needs to know at once: the unit starts now or is refused. */
  async startOne(values: IdentityValues, slotKey: string | undefined): Promise<{ execution: Execution; slot: string }> {
    const selected = await this.ready();
    const slot = await this.load(selected, values, slotKey);
    this.startRequested = true;
    const execution = (await this.startWaiting()).find(({ slots }) => slots.includes(slot));
    if (execution) return { execution, slot };
    selected.slots.unload(slot);
    this.startRequested = false;
    throw new JiglineError("station_busy", "The station is busy: it is changing to another version.");
  }

  async startNow(): Promise<void> {
    const selected = await this.ready();
    const { slots, offer } = selected;
    if (slots.waiting().length === 0) {
      if (needsIdentityForm(offer.procedure)) throw nothingToStart("No unit has been scanned.");
      slots.choose(undefined);
      for (const { key } of slots.all) if (!slots.isBusy(key)) await this.load(selected, {}, key);
    }
    this.startRequested = true;
    await this.startWaiting();
  }

  /** In a batch that starts together, the slots that are not run again are left empty. */
  async runAgain(slotKey: string | undefined): Promise<void> {
    const selected = await this.ready();
    selected.slots.choose(slotKey);
    const tested = selected.slots.tested().filter(([key]) => slotKey === undefined || key === slotKey);
    if (tested.length === 0) throw nothingToStart("There is no unit to test again.");
    for (const [key, { values }] of tested) await this.load(selected, values, key);
    this.startRequested = true;
    await this.startWaiting();
  }

  /** Starts what is ready. Units that the engine refuses are taken out of their slots. */
  async startWaiting(): Promise<Execution[]> {
    const { selection } = this.options;
    await selection.settle();
    const selected = selection.current;
    if (!selected || selection.isSwapDue) return [];
    const { slots } = selected;
    const waiting = slots.waiting();
    const isComplete = this.startRequested || waiting.length === slots.all.length;
    this.startRequested = false;
    if (waiting.length === 0) return [];
    if (slots.together) return isComplete ? [await this.start(selected, waiting)] : [];
    const executions: Execution[] = [];
    for (const unit of waiting) executions.push(await this.start(selected, [unit]));
    return executions;
  }

  private ready(): Promise<Selected> {
    this.options.signIn.requireOperator();
    return this.options.selection.require();
  }

  private async load(selected: Selected, values: IdentityValues, slotKey: string | undefined): Promise<string> {
    const { slots, offer } = selected;
    const read = readBeforePlacing(selected, values, slotKey);
    if (read.scanned) slots.refuseIfElsewhere(read.identity.serial_number, slotKey);
    const slot = slots.choose(slotKey);
    const unit = unitFrom(offer.procedure, values, slot);
    try {
      await this.options.requirements.check(unit.identity.serial_number, offer.procedure);
    } catch (error) {
      // The last unit's PASS must not stay on the screen beside a unit that was turned away.
      slots.empty(slot.key);
      throw error;
    }
    slots.load(slot.key, unit);
    return slot.key;
  }

  private async start({ engine, slots, parameters }: Selected, units: [string, LoadedUnit][]): Promise<Execution> {
    const keys = units.map(([key]) => key);
    // Whoever is signed in outranks a name that was typed into the form.
    const { operator } = this.options.signIn;
    const stamp = operator && { operated_by: operator.stamp };
    try {
      const execution = await engine.start({
        slots: keys,
        identities: Object.fromEntries(units.map(([key, unit]) => [key, { ...unit.values, ...stamp }])),
        missingIdentity: needsIdentityForm(engine.procedure) ? "refuse" : "unknown",
        parameters,
        upload: true,
      });
      slots.started(execution, keys);
      return execution;
    } catch (error) {
      for (const key of keys) slots.unload(key);
      throw error;
    }
  }
}
