/**
 * A procedure after loading: plain JSON, with defaults filled in, keys made, shorthand expanded and references
 * checked. Times are in milliseconds.
 */
import type { Component } from "./components.ts";
import type { Json, JsonObject } from "./json.ts";
import type { LocalText } from "./local-text.ts";
import type { Measurement } from "./measurement.ts";

export type Language = "typescript" | "python";

export interface CodeRef {
  language: Language;
  /** Relative to the procedure's folder, with `/`. It may also be absolute, or start with `../` or `~/`. */
  file: string;
  /** Absent only in TypeScript: take the default export, or else the export named as the file. */
  name?: string;
  /** Python only: the dotted module to import from the environment when `file` does not exist. */
  module?: string;
}

export interface Executable {
  command: string;
  /** Absent: `sh`, or `powershell` on Windows. */
  shell?: "bash" | "sh" | "zsh" | "powershell" | "pwsh" | "cmd";
  working_directory?: string;
}

export interface Retry {
  /** Attempts after the first. */
  limit: number | "unlimited";
  delay_ms: number;
  backoff: "fixed" | "linear" | "exponential";
  max_delay_ms?: number;
}

export type NextAction = "continue" | "stop" | "retry";
export type Then = Partial<Record<"pass" | "fail" | "error" | "timeout", NextAction>>;

export interface Requirement {
  id: string;
  link?: string;
}

export interface Named {
  /** What the record holds: the English text, or else the first. */
  name: string;
  description?: string;
  /** Present where the name or the description was written by language. */
  translations?: { name?: LocalText; description?: LocalText };
}

interface EntryBase extends Named {
  /** Unique in the whole procedure. */
  key: string;
  /**
   * The entries of the same list that must have finished first, from list order and `depends_on` together. Implied
   * edges are left out, so an entry that is skipped must still wait for its own `after` before it releases others.
   */
  after: string[];
  /** `execution` marks a shared phase. It occurs only in `setup` and `teardown`. */
  scope: "slot" | "execution";
  /** With those of the groups around it. */
  tags: string[];
  /** Shared by the rows of one `for_each`: `rail` for `Rail {rail}`. */
  family?: string;
}

interface Flow {
  /** Default: 3 attempts after the first, with no delay. It acts only when something asks for a retry. */
  retry: Retry;
  then: Then;
  /** How many times it always runs. Default 1. */
  repeat: number;
  run_if?: CodeRef;
}

export interface Phase extends EntryBase, Flow {
  kind: "phase";
  /** At most one of `code` and `executable`. With neither, the phase shows its prompt or passes at once. */
  code?: CodeRef;
  executable?: Executable;
  measurements: Measurement[];
  /** `requires_input` is true whenever the prompt waits for a submit. */
  ui?: { components: Component[]; requires_input: boolean };
  /** Its own, else that of the nearest group, else `execution.timeout`. */
  timeout_ms?: number;
  /** With those of the groups around it, as are `requirements` and `uses`. */
  fail_on: string[];
  weight: number;
  requirements: Requirement[];
  /** Plug keys to lease, beside those that the function's parameters show. */
  uses: string[];
  /** Its `for_each` row, or that of the group around it. */
  row?: Json;
}

export interface Group extends EntryBase, Flow {
  kind: "group";
  setup: Entry[];
  phases: Entry[];
  teardown: Entry[];
  row?: Json;
}

/** A `for_each` whose rows come from code. The engine calls `generator` and hands the rows to `expandGenerated`. */
export interface Generated extends EntryBase {
  kind: "generated";
  generator: CodeRef;
  /** Its phase or group with the placeholders left in. It shows what code is needed, and is never run. */
  preview: Entry;
  /** Only `expandGenerated` reads this. */
  template: JsonObject;
}

export type Entry = Phase | Group | Generated;

export type PlugScope = "phase" | "slot" | "execution" | "station";
export const DRIVERS = ["serial", "scpi", "modbus", "hart", "ssh"] as const;
export type Driver = (typeof DRIVERS)[number];

export interface Plug {
  /** Entries that share a key are alternatives: `selectPlugs` picks one. */
  key: string;
  name: string;
  description?: string;
  /** Exactly one of `code` and `driver`. */
  code?: CodeRef;
  driver?: Driver;
  config: JsonObject;
  scope: PlugScope;
  exclusive: boolean;
  /** Keys of the plugs that its constructor gets. They form no cycle and live at least as long. */
  uses: string[];
  tags: string[];
}

export interface Slot extends Named {
  key: string;
}

export interface Execution {
  workers: number;
  strategy: "phase_first" | "slot_first";
  on_first_failure: "stop" | "continue";
  start: "together" | "independent";
  /** Never empty. Without `slots` there is one, keyed `default`. */
  slots: Slot[];
}

export interface IdentityField {
  default_value?: string;
  label?: LocalText;
  placeholder?: LocalText;
  description?: LocalText;
  min_length?: number;
  max_length?: number;
  pattern?: string;
  pattern_message?: LocalText;
  /** Unlike a component's, these two are joined to the stored value. */
  prefix?: string;
  suffix?: string;
  locked?: boolean;
}

export interface UnitForm {
  auto_identify: boolean;
  serial_number: IdentityField;
  part_number: IdentityField;
  revision_number?: IdentityField;
  batch_number?: IdentityField;
  sub_units: { key: string; label: LocalText; serial_number: IdentityField }[];
  metadata: Record<string, IdentityField>;
}

export interface Procedure extends Named {
  id?: string;
  version?: string;
  execution: Execution;
  unit: UnitForm;
  operated_by?: IdentityField;
  parameters: JsonObject;
  /** Names of the procedures that a unit must have passed. */
  requires: string[];
  requires_offline: "block" | "allow";
  plugs: Plug[];
  /** Shared entries come first in `setup` and last in `teardown`; no `after` edge joins the two scopes. */
  setup: Entry[];
  main: Entry[];
  teardown: Entry[];
}
