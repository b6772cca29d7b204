import { z } from "zod";
import { justId, sortOrder } from "./fields.ts";
import { defineOperation } from "./operation.ts";
import { orStations, READERS } from "./rules.ts";
import { runFilters } from "./run-filters.ts";

export const exportFormat = z.enum(["csv", "jsonl"]).default("csv");

export const exportOperations = {
  "runs.export": defineOperation({
    method: "GET",
    path: "/v2/runs/export",
    summary: "Stream the matching runs by their start: CSV with a row a measurement, or JSON Lines with a line a run.",
    allow: orStations(READERS),
    input: runFilters.extend({ format: exportFormat, sort_order: sortOrder }),
    output: { contentType: "text/csv" },
  }),
  "runs.report": defineOperation({
    method: "GET",
    path: "/v2/runs/{id}/report",
    summary: "Get a run as one printable page, with its attachments inside.",
    allow: orStations(READERS),
    input: justId,
    output: { contentType: "text/html" },
  }),
};
