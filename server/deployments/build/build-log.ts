import { stripVTControlCharacters } from "node:util";
import { DEPLOYMENT_LIMITS } from "../../../core/deployments/limits.ts";
import { type ErrorFields, formatPosition } from "../../../core/errors/error.ts";
import type { ServerContext } from "../../context.ts";
import { type Connection, select } from "../../database/sql.ts";
import { storableText } from "../../database/storable.ts";
import { announceChange } from "../../sockets/changes.ts";
import { masked } from "../repository/credential.ts";

const LONGEST_LINE = 4000;
const GATHER_MS = 100;
const MOST_PROBLEMS = 100;

const APPEND = `
  INSERT INTO build_logs (deployment_id, seq, level, message, created_at)
  SELECT $1::uuid, line.ordinality + (SELECT coalesce(max(seq), 0) FROM build_logs WHERE deployment_id = $1::uuid),
         (line.value->>'level')::log_level, line.value->>'message', (line.value->>'at')::timestamptz
  FROM json_array_elements($2::text::json) WITH ORDINALITY AS line
  ON CONFLICT DO NOTHING RETURNING seq`;

type Level = "INFO" | "WARNING" | "ERROR";

export function problemText({ position, message, suggestion }: ErrorFields): string {
  return [position && `${formatPosition(position)}:`, message, suggestion].filter(Boolean).join(" ");
}

/** All that a build says passes through here, and so through the mask. */
export class BuildLog {
  private readonly secrets: string[] = [];
  private readonly folders: string[] = [];
  private waiting: { level: Level; message: string; at: Date }[] = [];
  private count = 0;
  private isStreaming = true;
  private timer: NodeJS.Timeout | undefined;
  private writing: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly context: ServerContext,
    private readonly deploymentId: string,
  ) {}

  hideSecrets(secrets: readonly string[]): void {
    this.secrets.push(...secrets);
  }

  /** Paths within it are shown from it. */
  hideFolder(folder: string): void {
    this.folders.push(folder);
  }

  shown(text: string): string {
    const plain = masked(stripVTControlCharacters(text), this.secrets);
    const relative = this.folders.reduce((rest, folder) => rest.replaceAll(folder, "."), plain);
    return storableText(relative.slice(0, LONGEST_LINE));
  }

  info(message: string): void {
    this.add("INFO", message);
  }

  warn(message: string): void {
    this.add("WARNING", message);
  }

  error(error: ErrorFields): void {
    const problems = error.problems?.length ? error.problems : [error];
    for (const problem of problems.slice(0, MOST_PROBLEMS)) this.add("ERROR", problemText(problem));
  }

  /** Resolves once no write is under way. What is still waiting is then the caller's to `write`. */
  async stopStreaming(): Promise<void> {
    this.isStreaming = false;
    clearTimeout(this.timer);
    await this.writing;
  }

  async write(connection: Connection): Promise<void> {
    const lines = this.waiting;
    this.waiting = [];
    if (lines.length > 0) await select(connection, APPEND, [this.deploymentId, JSON.stringify(lines)]);
  }

  private add(level: Level, message: string): void {
    if (level !== "ERROR" && ++this.count > DEPLOYMENT_LIMITS.logLines) return;
    const isLast = level !== "ERROR" && this.count === DEPLOYMENT_LIMITS.logLines;
    const text = isLast ? "The log is full. From here on, only errors are kept." : this.shown(message);
    this.waiting.push({ level, message: text, at: new Date() });
    if (this.isStreaming) this.timer ??= setTimeout(() => this.stream(), GATHER_MS);
  }

  private stream(): void {
    this.timer = undefined;
    this.writing = this.writing
      .then(() => this.write(this.context.pool))
      .then(() => announceChange(this.context, "deployments"))
      .catch((error: unknown) => this.context.log.debug({ err: error }, "lines of a build log were not stored"));
  }
}
