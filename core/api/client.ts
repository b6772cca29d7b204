import { JiglineError, messageOf } from "../errors/error.ts";
import { addressOf } from "./address.ts";
import { errorBody, errorFromBody } from "./error-body.ts";
import { isDownload, type Operation } from "./operation.ts";
import { type InputOf, OPERATION_NAMES, OPERATIONS, type OperationName, type OutputOf } from "./table.ts";

export { isJiglineError, JiglineError } from "../errors/error.ts";
export type { InputOf, OperationName, OutputOf };

export interface ClientOptions {
  /** Such as `http://127.0.0.1:3000`. A page of the dashboard leaves it out. */
  url?: string;
  /** A page of the dashboard leaves it out, and is known by its session cookie. */
  apiKey?: string;
  headers?: Record<string, string>;
  /** For a proxy or a private CA. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

export interface CallOptions {
  signal?: AbortSignal;
  headers?: Record<string, string>;
  /** For an operation whose body is bytes. */
  body?: BodyInit;
}

type Arguments<Name extends OperationName> =
  Record<string, never> extends InputOf<Name>
    ? [input?: InputOf<Name>, options?: CallOptions]
    : [input: InputOf<Name>, options?: CallOptions];

type Subject = OperationName extends `${infer First}.${string}` ? First : never;
type Subjects = {
  [S in Subject]: {
    [Name in OperationName as Name extends `${S}.${infer Verb}` ? Verb : never]: (
      ...args: Arguments<Name>
    ) => Promise<OutputOf<Name>>;
  };
};

interface Calls {
  /** `call("runs.get", { id })` is `runs.get({ id })`. A refusal throws a `JiglineError`. */
  call<Name extends OperationName>(name: Name, ...args: Arguments<Name>): Promise<OutputOf<Name>>;
  /** The address of a GET operation, for a link. */
  urlOf<Name extends OperationName>(name: Name, input: InputOf<Name>): string;
  /** Sends an attachment's bytes to its `upload_url`. */
  upload(uploadUrl: string, body: BodyInit, options?: CallOptions): Promise<OutputOf<"attachments.upload">>;
}

export type Client = Subjects & Calls;

/** Plain JSON would turn NaN into null and refuse a big integer. */
function keepOddNumbers(_key: string, value: unknown): unknown {
  return typeof value === "bigint" || (typeof value === "number" && !Number.isFinite(value)) ? String(value) : value;
}

function unreachable(url: string, why: string, cause?: unknown): JiglineError {
  return new JiglineError("server_unreachable", `The server at ${url || "this address"} ${why}.`, {
    suggestion: "Check the address, and that the server is running.",
    cause,
  });
}

export function createClient(options: ClientOptions = {}): Client {
  const base = (options.url ?? "").replace(/(\/api(\/v2)?)?\/*$/, "");
  const credential: Record<string, string> = options.apiKey ? { authorization: `Bearer ${options.apiKey}` } : {};

  async function send(url: string, init: RequestInit, download = false): Promise<unknown> {
    // Node's fetch needs `duplex` for a body that is a stream.
    const response = await (options.fetch ?? fetch)(url, { ...init, duplex: "half" } as RequestInit).catch((error) => {
      throw init.signal?.aborted
        ? error
        : unreachable(base, `did not answer (${messageOf(error.cause ?? error)})`, error);
    });
    if (response.ok && download) return response;
    const answer: unknown = await response.json().catch(() => undefined);
    if (response.ok && answer !== undefined) return answer;
    const refusal = errorBody.safeParse(answer);
    if (refusal.success) throw errorFromBody(refusal.data);
    // A proxy or a captive portal may answer in the server's place, even with status 200.
    throw unreachable(base, `answered ${response.status} with something other than Jigline's JSON`);
  }

  function call(name: OperationName, input: object = {}, { signal, headers, body: bytes }: CallOptions = {}) {
    const operation: Operation = OPERATIONS[name];
    const { address, body } = addressOf(operation, input);
    const init: RequestInit = {
      method: operation.method,
      headers: { ...(body && { "content-type": "application/json" }), ...credential, ...options.headers, ...headers },
      body: body ? JSON.stringify(body, keepOddNumbers) : bytes,
      signal,
    };
    return send(base + address, init, isDownload(operation.output));
  }

  const subjects: Record<string, Record<string, unknown>> = {};
  for (const name of OPERATION_NAMES) {
    const [subject, verb] = name.split(".") as [string, string];
    subjects[subject] = { ...subjects[subject], [verb]: call.bind(undefined, name) };
  }
  return {
    ...subjects,
    call,
    urlOf: (name: OperationName, input: object) => base + addressOf(OPERATIONS[name], input).address,
    upload: (url: string, body: BodyInit, more?: CallOptions) => send(url, { ...more, method: "PUT", body }),
  } as unknown as Client;
}
