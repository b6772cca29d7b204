import type { Handlers } from "../api/handler.ts";
import { createHandlers } from "./create.ts";
import { moveHandlers } from "./move-stations.ts";
import { readHandlers } from "./read.ts";
import { repositoryHandlers } from "./repository/handlers.ts";
import { rolloutHandlers } from "./rollouts.ts";

export const deploymentHandlers = {
  ...createHandlers,
  ...readHandlers,
  ...moveHandlers,
  ...rolloutHandlers,
  ...repositoryHandlers,
} satisfies Handlers;
