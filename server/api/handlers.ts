import { accountHandlers } from "../accounts/account-handlers.ts";
import { keyHandlers } from "../accounts/key-handlers.ts";
import { linkHandlers } from "../accounts/link-handlers.ts";
import { peopleHandlers } from "../accounts/people-handlers.ts";
import { alertHandlers } from "../alerts/handlers.ts";
import { analyticsHandlers } from "../analytics/handlers.ts";
import { attachmentHandlers } from "../attachments/handlers.ts";
import { auditHandlers } from "../audit/handlers.ts";
import { batchHandlers } from "../batches/handlers.ts";
import { deploymentHandlers } from "../deployments/handlers.ts";
import { exportHandlers } from "../exports/handlers.ts";
import { importHandlers } from "../imports/handlers.ts";
import { partHandlers } from "../parts/handlers.ts";
import { revisionHandlers } from "../parts/revision-handlers.ts";
import { procedureHandlers } from "../procedures/handlers.ts";
import { versionHandlers } from "../procedures/version-handlers.ts";
import { runHandlers } from "../runs/handlers.ts";
import { logHandlers } from "../runs/log-handlers.ts";
import { measurementHandlers } from "../runs/measurement-handlers.ts";
import { phaseHandlers } from "../runs/phase-handlers.ts";
import { siteHandlers } from "../site/handlers.ts";
import { stationHandlers } from "../stations/handlers.ts";
import { childHandlers } from "../units/child-handlers.ts";
import { unitHandlers } from "../units/handlers.ts";
import { v1Handlers } from "../v1/handlers.ts";
import { deliveryHandlers } from "../webhooks/delivery-handlers.ts";
import { webhookHandlers } from "../webhooks/handlers.ts";
import type { Handlers } from "./handler.ts";

export const HANDLERS: Required<Handlers> = {
  ...stationHandlers,
  ...runHandlers,
  ...phaseHandlers,
  ...measurementHandlers,
  ...logHandlers,
  ...exportHandlers,
  ...importHandlers,
  ...unitHandlers,
  ...childHandlers,
  ...partHandlers,
  ...revisionHandlers,
  ...batchHandlers,
  ...procedureHandlers,
  ...versionHandlers,
  ...deploymentHandlers,
  ...analyticsHandlers,
  ...attachmentHandlers,
  ...accountHandlers,
  ...linkHandlers,
  ...peopleHandlers,
  ...keyHandlers,
  ...webhookHandlers,
  ...deliveryHandlers,
  ...alertHandlers,
  ...auditHandlers,
  ...siteHandlers,
  ...v1Handlers,
};
