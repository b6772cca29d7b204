import type { CodeList } from "./code-list.ts";

export const RUN_CODES = {
  slot_busy: { status: 409, meaning: "The slot is already testing a unit." },
  invalid_identity: {
    status: 400,
    meaning: "A serial number or another identity field is missing or breaks its rule.",
  },
  unknown_secret: { status: 400, meaning: "A plug's config names a secret that the station does not have." },
  plug_not_leased: { meaning: "A phase called a plug that neither its parameters nor its `uses` name." },
  plug_unavailable: { meaning: "A plug did not open, or its process has ended." },
  prompt_unanswered: { meaning: "A prompt was closed before anyone answered it." },
  journal_unwritable: { status: 409, meaning: "The journal cannot be written, so no run starts and none passes." },
  invalid_journal: { status: 400, meaning: "The file is not a Jigline journal." },
} as const satisfies CodeList;
