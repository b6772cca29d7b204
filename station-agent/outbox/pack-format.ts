/** The file in which an outbox crosses an air gap, and the receipt that comes back. */
import { z } from "zod";
import { binpack } from "../codec/index.ts";

export const PACK_HEADER = "jigline-outbox";
export const RECEIPT_EXTENSION = ".receipt";

export const outboxPack = binpack.define({
  header: PACK_HEADER,
  version: "1.0",
  fields: {
    /** A `PackedExecution` on each line. */
    executions: binpack.compressed(binpack.bytes()),
    /** The bytes of every attachment, end to end, in the order in which `executions` lists them. */
    attachments: binpack.bytes(),
    /** In hex, over the two fields above, inflated. */
    sha256: binpack.string(),
  },
});

const fileName = z.string().regex(/^[\w-][\w.-]*$/);

export const packedExecution = z.object({
  id: fileName,
  /** Passed on as they are: the server checks them, as it does a station's. */
  records: z.array(z.looseObject({ id: z.guid(), serial_number: z.string() })),
  attachments: z.array(z.object({ id: fileName, size: z.int().min(0) })),
});
export type PackedExecution = z.output<typeof packedExecution>;

/** The executions whose runs and attachments a server has acknowledged. */
export const packReceipt = z.object({ server: z.string(), delivered: z.array(fileName) });
