import type pg from "pg";
import { JiglineError } from "../../core/errors/error.ts";
import { connectOnce } from "../database/connect.ts";

/** A connection for the length of `work`. The signal cuts it, which fails the work and undoes its transaction. */
export async function withClient<Result>(
  url: string,
  signal: AbortSignal | undefined,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  const client = await connectOnce(url);
  const cut = () => void client.end();
  signal?.addEventListener("abort", cut);
  try {
    signal?.throwIfAborted();
    return await work(client);
  } catch (error) {
    throw signal?.aborted ? new JiglineError("cancelled", "Cancelled. Nothing was changed.") : error;
  } finally {
    signal?.removeEventListener("abort", cut);
    await client.end();
  }
}
