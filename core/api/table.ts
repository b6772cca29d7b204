import type { z } from "zod";
import { accountOperations } from "./accounts.ts";
import { alertOperations } from "./alerts.ts";
import { analyticsOperations } from "./analytics.ts";
import { attachmentOperations } from "./attachments.ts";
import { auditOperations } from "./audit.ts";
import { badgeOperations } from "./badges.ts";
import { batchOperations } from "./batches.ts";
import { deploymentOperations } from "./deployments.ts";
import { exportOperations } from "./exports.ts";
import { importOperations } from "./imports.ts";
import { keyOperations } from "./keys.ts";
import type { Operation } from "./operation.ts";
import { partOperations } from "./parts.ts";
import { procedureOperations } from "./procedures.ts";
import { repositoryOperations } from "./repositories.ts";
import { requirementOperations } from "./requirements.ts";
import { rolloutOperations } from "./rollouts.ts";
import type { Caller } from "./rules.ts";
import { runContentOperations } from "./run-contents.ts";
import { runOperations } from "./runs.ts";
import { siteOperations } from "./site.ts";
import { stationOperations } from "./stations.ts";
import { unitOperations } from "./units.ts";
import { v1Operations } from "./v1.ts";
import { webhookOperations } from "./webhooks.ts";

/** Every REST operation, named `subject.verb`. Its handler is in server/api/handlers.ts under the same name. */
export const OPERATIONS = {
  ...runOperations,
  ...runContentOperations,
  ...exportOperations,
  ...importOperations,
  ...unitOperations,
  ...partOperations,
  ...batchOperations,
  ...procedureOperations,
  ...deploymentOperations,
  ...repositoryOperations,
  ...rolloutOperations,
  ...stationOperations,
  ...badgeOperations,
  ...requirementOperations,
  ...analyticsOperations,
  ...attachmentOperations,
  ...accountOperations,
  ...keyOperations,
  ...webhookOperations,
  ...alertOperations,
  ...auditOperations,
  ...siteOperations,
  ...v1Operations,
} satisfies Record<`${string}.${string}`, Operation>;

type Table = typeof OPERATIONS;
export type OperationName = keyof Table;
export const OPERATION_NAMES = Object.keys(OPERATIONS) as OperationName[];

/** What a caller gives. */
export type InputOf<Name extends OperationName> = z.input<Table[Name]["input"]>;
/** What a handler gets, with the defaults filled in. */
export type ParsedInputOf<Name extends OperationName> = z.output<Table[Name]["input"]>;
export type OutputOf<Name extends OperationName> = Table[Name]["output"] extends z.ZodType
  ? z.output<Table[Name]["output"]>
  : Response;

/** For hiding what a role cannot use. The server applies the same rule. */
export function mayCall(caller: Caller, name: OperationName): boolean {
  return OPERATIONS[name].allow.includes(caller);
}
