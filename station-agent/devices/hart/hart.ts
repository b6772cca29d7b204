import { requireWhole } from "../device-error.ts";
import { additionalStatusOf } from "./additional-status.ts";
import { HART_COMMANDS as commands } from "./commands.ts";
import type { HartCommand } from "./define-command.ts";
import { HartMaster, type HartOptions } from "./master.ts";
import type { DeviceStatus } from "./status.ts";
import type { HartUnit } from "./units.ts";

/** A reply's fields, with the device's status. `response` is `success`, or the name of a warning. */
export type Answer<Fields> = Fields & { status: DeviceStatus; response: string };

/** A HART master with a method for each standard command. A write gives back what the device really stored. */
export class Hart extends HartMaster {
  readPrimaryVariable(options?: HartOptions) {
    return this.#ask(commands.read_primary_variable, {}, options);
  }

  readLoopCurrent(options?: HartOptions) {
    return this.#ask(commands.read_loop_current, {}, options);
  }

  readDynamicVariables(options?: HartOptions) {
    return this.#ask(commands.read_dynamic_variables, {}, options);
  }

  /** By default the loop current is on at address 0, and off at any other. HART 5 has no such choice. */
  async writePollAddress(address: number, { loopCurrent, ...options }: HartOptions & { loopCurrent?: boolean } = {}) {
    const isHart5 = (await this.identity(options)).hart_revision < 6;
    const poll_address = requireWhole("A poll address", address, 0, isHart5 ? 15 : 63);
    const mode = (loopCurrent ?? address === 0) ? "on" : "off";
    return this.#ask(
      commands.write_poll_address,
      { poll_address, loop_current_mode: isHart5 ? undefined : mode },
      options,
    );
  }

  readLoopConfiguration(options?: HartOptions) {
    return this.#ask(commands.read_loop_configuration, {}, options);
  }

  readClassifications(options?: HartOptions) {
    return this.#ask(commands.read_classifications, {}, options);
  }

  /** Command 9: up to eight variables, each with its quality. */
  readDeviceVariables(codes: number[], options?: HartOptions) {
    return this.#ask(commands.read_device_variables, { codes }, options);
  }

  /** Command 33: up to four variables. */
  readVariables(codes: number[], options?: HartOptions) {
    return this.#ask(commands.read_variables, { codes }, options);
  }

  readMessage(options?: HartOptions) {
    return this.#ask(commands.read_message, {}, options);
  }

  writeMessage(message: string, options?: HartOptions) {
    return this.#ask(commands.write_message, { message }, options);
  }

  readTag(options?: HartOptions) {
    return this.#ask(commands.read_tag, {}, options);
  }

  /** What is left out stays as it is. A device with no valid date gets today's, as it would refuse its own. */
  async writeTag(
    tag: string,
    { descriptor, date, ...options }: HartOptions & { descriptor?: string; date?: string } = {},
  ) {
    const present = descriptor !== undefined && date ? { descriptor, date } : await this.readTag(options);
    const today = new Date().toISOString().slice(0, 10);
    const fields = { tag, descriptor: descriptor ?? present.descriptor, date: date ?? present.date ?? today };
    return this.#ask(commands.write_tag, fields, options);
  }

  readLongTag(options?: HartOptions) {
    return this.#ask(commands.read_long_tag, {}, options);
  }

  writeLongTag(longTag: string, options?: HartOptions) {
    return this.#ask(commands.write_long_tag, { long_tag: longTag }, options);
  }

  readSensor(options?: HartOptions) {
    return this.#ask(commands.read_sensor, {}, options);
  }

  readOutput(options?: HartOptions) {
    return this.#ask(commands.read_output, {}, options);
  }

  readAssemblyNumber(options?: HartOptions) {
    return this.#ask(commands.read_assembly_number, {}, options);
  }

  writeAssemblyNumber(assemblyNumber: number, options?: HartOptions) {
    return this.#ask(commands.write_assembly_number, { assembly_number: assemblyNumber }, options);
  }

  writeDamping(seconds: number, options?: HartOptions) {
    return this.#ask(commands.write_damping, { damping_s: seconds }, options);
  }

  /** The values at 4 mA and at 20 mA. */
  writeRange(lower: number, upper: number, unit: HartUnit, options?: HartOptions) {
    return this.#ask(commands.write_range, { unit, upper, lower }, options);
  }

  /** HART 7 wants the present change counter back. */
  async clearConfigurationChanged(options?: HartOptions) {
    const isHart7 = (await this.identity(options)).hart_revision >= 7;
    const change_counter = isHart7
      ? (await this.send(commands.read_identity, {}, options)).value.change_counter
      : undefined;
    return this.#ask(commands.clear_configuration_changed, { change_counter }, options);
  }

  fixLoopCurrent(milliamps: number, options?: HartOptions) {
    return this.#ask(commands.fix_loop_current, { current_ma: milliamps }, options);
  }

  /** Lets the current follow the process again. */
  releaseLoopCurrent(options?: HartOptions) {
    return this.fixLoopCurrent(0, options);
  }

  selfTest(options?: HartOptions) {
    return this.#ask(commands.self_test, {}, options);
  }

  reset(options?: HartOptions) {
    return this.#ask(commands.reset, {}, options);
  }

  /** Takes the process that is now applied for zero. */
  zeroPrimaryVariable(options?: HartOptions) {
    return this.#ask(commands.zero_primary_variable, {}, options);
  }

  writePrimaryUnit(unit: HartUnit, options?: HartOptions) {
    return this.#ask(commands.write_primary_unit, { unit }, options);
  }

  /** With the current fixed at 4 mA, tells the device what a meter reads. */
  trimCurrentZero(milliamps: number, options?: HartOptions) {
    return this.#ask(commands.trim_current_zero, { current_ma: milliamps }, options);
  }

  /** The same at 20 mA. */
  trimCurrentGain(milliamps: number, options?: HartOptions) {
    return this.#ask(commands.trim_current_gain, { current_ma: milliamps }, options);
  }

  /** Giving back the bytes last read as `acknowledge` clears `more_status` in HART 7. */
  async readAdditionalStatus({ acknowledge, ...options }: HartOptions & { acknowledge?: Uint8Array } = {}) {
    const { hart_revision } = await this.identity(options);
    const { bytes, ...answer } = await this.#ask(commands.read_additional_status, { bytes: acknowledge }, options);
    return { ...additionalStatusOf(bytes, hart_revision), ...answer };
  }

  writeReplyPreambles(count: number, options?: HartOptions) {
    return this.#ask(commands.write_reply_preambles, { preambles: count }, options);
  }

  async #ask<Reply, Input>(
    command: HartCommand<unknown, Reply, Input>,
    request: NoInfer<Input>,
    options?: HartOptions,
  ): Promise<Answer<Reply>> {
    const { value, status, response } = await this.send(command, request, options);
    return { ...value, status, response };
  }
}
