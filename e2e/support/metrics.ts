import { ADMIN } from "./server-command.ts";

/** The sum of the samples whose name and labels begin with `prefix`, from one server's `/metrics`. */
export async function readMetric(url: string, prefix: string): Promise<number> {
  const response = await fetch(`${url}/metrics`, { headers: { authorization: `Bearer ${ADMIN.apiKey}` } });
  if (!response.ok) throw new Error(`/metrics answered ${response.status}`);
  const samples = (await response.text()).split("\n").filter((line) => line.startsWith(prefix));
  return samples.reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}
