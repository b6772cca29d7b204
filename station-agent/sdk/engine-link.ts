import type { FinishedPhase, PhaseEnd, PhaseReport, Question } from "../workers/protocol.ts";

/** What user code needs of the engine. A worker supplies the wire, and `testPhase` a recorder. */
export interface EngineLink {
  report(report: PhaseReport): void;
  /** Rejects, and withdraws the question, when `signal` aborts. */
  ask(question: Question, signal?: AbortSignal): Promise<unknown>;
  /** The position in the user's source from which the caller was called. */
  callSite(): { file?: string; line?: number };
}

export interface PhaseLink extends EngineLink {
  decided(end: PhaseEnd, stop: boolean): void;
  finished(key: string): FinishedPhase | undefined;
}
