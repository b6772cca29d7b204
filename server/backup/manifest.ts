import { z } from "zod";

/** The first section of a backup. A section for each table follows, in Postgres's COPY text format. */
export const manifestSchema = z.object({
  release: z.string(),
  created_at: z.string(),
  /** In the clear, so that a restore needs no secret key. */
  data_key: z.string().nullable(),
  migrations: z.array(z.object({ name: z.string(), checksum: z.string() })),
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  sequences: z.array(z.object({ name: z.string(), last_value: z.string() })),
  /** Work that was waiting or under way. The queue's own tables change with its library, so they are not copied. */
  jobs: z.array(
    z.object({
      name: z.string(),
      payload: z.string(),
      run_at: z.string(),
      key: z.string().nullable(),
      max_attempts: z.int(),
    }),
  ),
});
export type Manifest = z.output<typeof manifestSchema>;
export type Table = Manifest["tables"][number];
