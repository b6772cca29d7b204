import { z } from "zod";
import { id, justId, text } from "./fields.ts";
import { LIMITS } from "./limits.ts";
import { defineOperation } from "./operation.ts";
import { ANYONE, ENGINEERS, orStations } from "./rules.ts";

export const attachmentOutput = z.object({
  id,
  name: z.string(),
  size: z.number().nullable(),
  content_type: z.string().nullable(),
  sha256: z.string().nullable(),
  attachment_id: id.nullable().describe("The sender's own id for it, as in the run's record."),
  phase_key: z.string().nullable(),
  is_report: z.boolean(),
  download_url: z.string().nullable().describe("Needs no credential, and lasts an hour. Null until the upload ends."),
});
export type AttachmentOutput = z.output<typeof attachmentOutput>;

export const newAttachment = {
  name: text(1000),
  attachment_id: id.optional().describe("The sender's own id for it, which makes a resend harmless."),
  content_type: z.string().max(255).optional(),
  phase_key: z.string().max(1000).optional(),
};

export const uploadTarget = z.object({
  id,
  upload_url: z.string().describe("PUT the bytes here, with no credential."),
});

const signedLink = z.object({ id, token: z.string().max(200) });

export const attachmentOperations = {
  "attachments.initialize": defineOperation({
    method: "POST",
    path: "/v2/attachments",
    summary: "Start an upload that belongs to nothing yet.",
    allow: orStations(ENGINEERS),
    input: z.object(newAttachment),
    output: uploadTarget,
  }),
  "attachments.finalize": defineOperation({
    method: "POST",
    path: "/v2/attachments/{id}/finalize",
    summary: "Get an upload's download link. The file is usable without this call.",
    allow: orStations(ENGINEERS),
    input: justId,
    output: z.object({ url: z.string() }),
  }),
  "attachments.upload": defineOperation({
    method: "PUT",
    path: "/v2/attachments/{id}/content",
    summary: "Send an attachment's bytes. This is its `upload_url`.",
    allow: ANYONE,
    input: signedLink,
    rawBody: true,
    maxBodyBytes: LIMITS.uploadBytes,
    output: z.object({ id, size: z.number(), sha256: z.string() }),
  }),
  "attachments.download": defineOperation({
    method: "GET",
    path: "/v2/attachments/{id}/content",
    summary: "Fetch an attachment's bytes. This is its `download_url`.",
    allow: ANYONE,
    input: signedLink,
    output: { contentType: "application/octet-stream" },
  }),
};
