import type { Cancellation } from "./cancellation.ts";

/** How often later requests may take a shared resource ahead of one that waits for several. */
const MOST_OVERTAKES = 3;

interface Request {
  ticket: number;
  resources: readonly Resource[];
  overtakes: number;
  grant(): void;
}

/** A plug, with room for one holder, or the workers of a slot. */
export class Resource {
  holders = 0;
  /** Oldest first. */
  readonly waiting = new Set<Request>();
  /** Requests that have waited too long. No younger request is served before them. */
  readonly reservations = new Set<Request>();

  constructor(
    readonly kind: "shared_plug" | "own_plug" | "workers",
    readonly capacity = 1,
  ) {}

  get hasRoom(): boolean {
    return this.holders < this.capacity;
  }
}

let nextTicket = 0;

function isAvailable(resource: Resource, ticket: number): boolean {
  if (!resource.hasRoom) return false;
  for (const reservation of resource.reservations) if (reservation.ticket < ticket) return false;
  return true;
}

function noteOvertake(resource: Resource, ticket: number): void {
  for (const older of resource.waiting) {
    if (older.ticket >= ticket) return;
    if (++older.overtakes < MOST_OVERTAKES) continue;
    // Never the workers: a phase that returns from a prompt needs one while it holds its plugs.
    for (const wanted of older.resources) if (wanted.kind !== "workers") wanted.reservations.add(older);
  }
}

function take(resources: readonly Resource[], ticket: number): boolean {
  if (!resources.every((resource) => isAvailable(resource, ticket))) return false;
  for (const resource of resources) {
    resource.holders++;
    if (resource.kind === "shared_plug") noteOvertake(resource, ticket);
  }
  return true;
}

function leaveQueues(request: Request): void {
  for (const resource of request.resources) {
    resource.waiting.delete(request);
    resource.reservations.delete(request);
  }
}

function serve(resource: Resource): void {
  for (const request of resource.waiting) {
    if (!resource.hasRoom) return;
    if (!take(request.resources, request.ticket)) continue;
    leaveQueues(request);
    request.grant();
  }
}

/**
 * Takes all the resources at once, so nobody holds one plug while waiting for another and no deadlock can form.
 * A waiting request blocks nobody until it has been overtaken a few times; then it reserves, so it cannot starve.
 * Resolves to false, holding nothing, if `until` is cancelled first.
 */
export function acquire(resources: readonly Resource[], until?: Cancellation): boolean | Promise<boolean> {
  if (until?.reason) return false;
  const ticket = nextTicket++;
  if (take(resources, ticket)) return true;
  return new Promise((resolve) => {
    const grant = (): void => {
      stopListening?.();
      resolve(true);
    };
    const request: Request = { ticket, resources, overtakes: 0, grant };
    for (const resource of resources) resource.waiting.add(request);
    const stopListening = until?.on(() => {
      leaveQueues(request);
      if (request.overtakes >= MOST_OVERTAKES) resources.forEach(serve);
      resolve(false);
    });
  });
}

export function release(resources: readonly Resource[]): void {
  const freed = resources.filter((resource) => !resource.hasRoom);
  for (const resource of resources) resource.holders--;
  freed.forEach(serve);
}
