import type { CodeList } from "./code-list.ts";

export const PROCEDURE_CODES = {
  invalid_procedure: { status: 400, meaning: "The procedure was refused. Each problem is listed with its position." },
  invalid_file: { status: 400, meaning: "A YAML, JSON or CSV file is malformed or does not have the expected shape." },
  ambiguous_file: { status: 400, meaning: "A file can be read in more than one way, as with an unknown code page." },
  unknown_key: { status: 400, meaning: "A file has a key that is not part of its format." },
  invalid_value: { status: 400, meaning: "A value in a file is missing, breaks its rule or contradicts another." },
  unknown_reference: {
    status: 400,
    meaning: "A procedure names a file, function, phase, plug or measurement that is not there.",
  },
  dependency_cycle: { status: 400, meaning: "Phases or plugs wait for each other in a circle." },
  likely_mistake: { meaning: "A warning: the procedure runs, but probably not as its author meant." },
} as const satisfies CodeList;
