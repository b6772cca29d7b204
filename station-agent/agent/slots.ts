import { JiglineError } from "../../core/errors/error.ts";
import type { Procedure, Slot } from "../../core/format/procedure.ts";
import type { SlotView } from "../../core/live/view.ts";
import { type Identity, identityForm, needsIdentityForm } from "../../core/prompts/identity.ts";
import type { IdentityValues } from "../engine/contract.ts";
import type { ShownRun } from "../screen/screen-source.ts";

const DOUBLE_SCAN_MS = 1000;

export interface LoadedUnit {
  /** As they were given. */
  values: IdentityValues;
  identity: Identity;
  /** False where the serial number is the form's default, which every slot may share. */
  scanned: boolean;
}

interface Place {
  unit: LoadedUnit;
  /** Absent while the unit waits to start. */
  run?: ShownRun;
  running: boolean;
}

const sameSerial = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

/** Which unit is in which slot, and the run that each slot shows. */
export class Slots {
  private readonly places = new Map<string, Place>();
  private lastScan = { serial: "", at: -Infinity };

  constructor(private procedure: Procedure) {}

  get all(): Slot[] {
    return this.procedure.execution.slots;
  }

  get anyRunning(): boolean {
    return [...this.places.values()].some((place) => place.running);
  }

  get together(): boolean {
    return this.procedure.execution.start === "together";
  }

  /** For a new version of the same procedure. Verdicts stay on the screen. */
  adopt(procedure: Procedure): void {
    this.procedure = procedure;
    for (const key of this.places.keys()) if (!this.all.some((slot) => slot.key === key)) this.places.delete(key);
  }

  isBusy(key: string): boolean {
    return this.together ? this.anyRunning : (this.places.get(key)?.running ?? false);
  }

  /** The slot named, or else the first that can take a unit. An empty one comes before one that shows a verdict. */
  choose(key: string | undefined): Slot {
    const named = this.all.find((slot) => slot.key === key);
    if (key !== undefined && !named) {
      const constraint = `one of ${this.all.map((slot) => slot.key).join(", ")}`;
      throw new JiglineError("invalid_argument", `There is no slot ${key}.`, { argument: "slot", constraint });
    }
    const free = (named ? [named] : this.all.filter((slot) => !this.waitingIn(slot.key))).filter(
      (slot) => !this.isBusy(slot.key),
    );
    const slot = (this.together ? undefined : free.find((each) => !this.places.has(each.key))) ?? free[0];
    if (slot) return slot;
    throw new JiglineError("station_busy", "The station is busy: a unit is under test.", {
      suggestion: "Wait for its verdict.",
    });
  }

  refuseDoubleScan(serial: string): void {
    if (!sameSerial(serial, this.lastScan.serial) || performance.now() - this.lastScan.at >= DOUBLE_SCAN_MS) return;
    throw new JiglineError("double_scan", `${serial} was scanned twice.`, { argument: "serial_number" });
  }

  /** A unit whose run has ended may move to another slot. */
  refuseIfElsewhere(serial: string, key: string | undefined): void {
    const holder = this.holdersOf(serial).find((slot) => {
      const place = this.places.get(slot.key);
      return slot.key !== key && (place?.running || !place?.run);
    });
    if (!holder || this.all.length === 1) return;
    throw new JiglineError("serial_in_other_slot", `${serial} is already in ${holder.name}.`, {
      argument: "serial_number",
      constraint: holder.name,
    });
  }

  /** This takes the slot's last verdict off the screen, and the unit's own if it was in another slot. */
  load(key: string, unit: LoadedUnit): void {
    const { serial_number: serial } = unit.identity;
    if (unit.scanned) {
      for (const slot of this.holdersOf(serial)) this.places.delete(slot.key);
      this.lastScan = { serial, at: performance.now() };
    }
    this.places.set(key, { unit, running: false });
  }

  unload(key: string): void {
    if (this.waitingIn(key)) this.places.delete(key);
  }

  /** Takes a verdict off the screen too. */
  empty(key: string): void {
    if (!this.places.get(key)?.running) this.places.delete(key);
  }

  waiting(): [key: string, unit: LoadedUnit][] {
    return this.all.flatMap(({ key }) => {
      const unit = this.waitingIn(key);
      return unit ? [[key, unit]] : [];
    });
  }

  /** The units whose runs have ended. */
  tested(): [key: string, unit: LoadedUnit][] {
    return [...this.places].filter(([, place]) => place.run && !place.running).map(([key, { unit }]) => [key, unit]);
  }

  started(run: ShownRun, keys: readonly string[]): void {
    for (const [key, place] of this.places) {
      if (keys.includes(key)) Object.assign(place, { run, running: true });
      // A slot that was left empty must not go on showing the last batch's PASS.
      else if (this.together) this.places.delete(key);
    }
  }

  finished(id: string): void {
    for (const place of this.places.values()) if (place.run?.id === id) place.running = false;
  }

  /** Shows a run from before a restart in the slots that it had. */
  restore(run: ShownRun): void {
    for (const { key, unit } of run.state.slots) {
      if (!unit || !this.all.some((slot) => slot.key === key)) continue;
      const { sub_units, metadata: _, ...numbers } = unit;
      const subUnits = Object.entries(sub_units).map(([name, serial]) => [`sub_unit:${name}`, serial]);
      const values = { ...numbers, ...Object.fromEntries(subUnits) };
      const identity = { ...unit, metadata: {} };
      this.places.set(key, { unit: { values, identity, scanned: true }, run, running: false });
    }
  }

  runs(): ShownRun[] {
    return [...new Set([...this.places.values()].flatMap((place) => place.run ?? []))];
  }

  view(): SlotView[] {
    return this.all.map((slot) => {
      const waiting = this.waitingIn(slot.key)?.identity;
      return {
        ...slot,
        identity_form: needsIdentityForm(this.procedure) ? identityForm(this.procedure, slot) : [],
        pending: waiting ? { serial_number: waiting.serial_number, part_number: waiting.part_number } : null,
        run: this.places.get(slot.key)?.run?.id ?? null,
        busy: this.isBusy(slot.key),
      };
    });
  }

  private waitingIn(key: string): LoadedUnit | undefined {
    const place = this.places.get(key);
    return place?.run ? undefined : place?.unit;
  }

  private holdersOf(serial: string): Slot[] {
    return this.all.filter(({ key }) => {
      const unit = this.places.get(key)?.unit;
      return unit?.scanned && sameSerial(unit.identity.serial_number, serial);
    });
  }
}
