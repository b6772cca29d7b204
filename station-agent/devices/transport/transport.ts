export interface ControlLines {
  rts?: boolean;
  dtr?: boolean;
}

export interface Receiver {
  /** The bytes are the receiver's to keep. */
  data(bytes: Buffer): void;
  /** The far end went away. The connection has already freed what it held. */
  lost(cause: unknown): void;
}

export interface Connection {
  /** Resolves when the system has taken the bytes, which may be before they are on the wire. */
  write(bytes: Buffer): Promise<void>;
  /** A line that is left out stays as it is. */
  setLines?(lines: ControlLines): Promise<void>;
  /** Lets written bytes out first, within a bounded time. It never rejects. */
  close(): Promise<void>;
}

/** A way to reach a device's bytes. It can be connected again after a connection has ended. */
export interface Transport {
  /** For messages: `/dev/ttyUSB0`, `10.0.0.5:5025`. */
  readonly name: string;
  /** True for a socket, where a new connection never gets what was sent to an old one. */
  readonly isSocket: boolean;
  connect(receiver: Receiver, signal: AbortSignal): Promise<Connection>;
}
