/** The socket.io namespace on which signed-in browsers hear that what they show is out of date. */
export const CHANGES_NAMESPACE = "/changes";

/** The payload of its one event, `changed`. */
export interface Change {
  /** The plural of an event's subject: `runs`, `stations`, `deployments`, `alerts`. */
  topic: string;
}
