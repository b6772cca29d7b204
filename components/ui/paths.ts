export type Query = Record<string, string | number | boolean | readonly string[] | null | undefined>;

/** A list repeats its key, and a missing value is left out. */
export function withQuery(path: string, query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => [name, String(value)]),
  );
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs)}` : path;
}

/** A browser resolves `.` and `..` even when they are escaped, so a name made of dots gets one more pair. */
function segment(name: string): string {
  return /^\.+$/.test(name) ? `${name}..` : encodeURIComponent(name);
}

/** The name in a page's path. Next hands it to a page still escaped, but to `generateMetadata` already decoded. */
export function nameInPath(pathSegment: string): string {
  return /^\.{3,}$/.test(pathSegment) ? pathSegment.slice(2) : decodeURIComponent(pathSegment);
}

/** Where each thing's page is. */
export const paths = {
  /** Takes the filters of `GET /runs`. */
  runs: (filters?: Query) => withQuery("/runs", filters),
  run: (id: string) => `/runs/${id}`,
  compare: (a: string, b?: string) => withQuery("/runs/compare", { a, b }),
  procedure: (id: string) => `/procedures/${id}`,
  units: (filters?: Query) => withQuery("/units", filters),
  unit: (serial: string) => `/units/${segment(serial)}`,
  part: (number: string) => `/parts/${segment(number)}`,
  revision: (part: string, number: string) => `/parts/${segment(part)}/revisions/${segment(number)}`,
  imports: () => "/imports",
  fileImport: (id: string) => `/imports/${id}`,
  webhooks: () => "/settings/webhooks",
  webhook: (id: string) => `/settings/webhooks/${id}`,
  batch: (number: string) => `/batches/${segment(number)}`,
  station: (id: string) => `/stations/${id}`,
  stationScreen: (id: string) => `/stations/${id}/screen`,
  deployments: (procedureId: string) => `/procedures/${procedureId}/deployments`,
  repository: (procedureId: string) => `/procedures/${procedureId}/repository`,
  deployment: (id: string) => `/deployments/${id}`,
  promotion: (id: string) => `/deployments/${id}/promote`,
  rollout: (id: string) => `/rollouts/${id}`,
};

/** A record may hold any text as a link, and only the web's own schemes are safe to follow. */
export function isWebAddress(text: string | undefined): text is string {
  return /^https?:\/\//i.test(text ?? "");
}
