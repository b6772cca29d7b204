/** `import … from "jigline"`: the types and functions for writing phases and plugs. */
export type { Attach } from "./attach.ts";
export { allOf, firstOf } from "./concurrency.ts";
export type {
  Aggregations,
  Axis,
  Context,
  DisplayValue,
  Finished,
  Input,
  Limits,
  MeasuredValue,
  PhaseControl,
  PlugServices,
  Points,
  ProcedureTypes,
  Remote,
  Series,
  UiControl,
  Unchecked,
  UntypedPlug,
} from "./context.ts";
export type { Metadata, Run, Unit } from "./identity.ts";
export type { Log } from "./log.ts";
export { PhaseResult } from "./phase-result.ts";
export { type ErrorType, type RetryOptions, retry, retrying } from "./retry.ts";
export { currentSignal } from "./scope.ts";
export type { CurrentStep, Step } from "./steps.ts";
export type { Task, TaskOptions, Tasks } from "./tasks.ts";
export { type PhaseTestOptions, type PhaseTestResult, testPhase } from "./test-phase.ts";
export { type Duration, deadline, sleep, TimeoutError } from "./time.ts";
