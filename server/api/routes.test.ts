import { once } from "node:events";
import http from "node:http";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { LIMITS } from "../../core/api/limits.ts";
import { OPERATION_NAMES } from "../../core/api/table.ts";
import { runOf } from "../../e2e/support/runs.ts";
import { startTestServer, type TestServer } from "../../e2e/support/server.ts";
import { ADMIN } from "../../e2e/support/server-command.ts";
import { RequestRates } from "./rate-limit.ts";

const headers = { authorization: `Bearer ${ADMIN.apiKey}` };

let server: TestServer;
let procedure: string;
beforeAll(async () => {
  server = await startTestServer();
  procedure = (await server.client.procedures.create({ name: "Board" })).id;
});
afterAll(() => server.close());

async function send(method: string, path: string, body?: unknown) {
  const response = await fetch(`${server.url}/api${path}`, {
    method,
    headers,
    body: typeof body === "string" ? body : JSON.stringify(body),
  });
  return { status: response.status, type: response.headers.get("content-type"), body: await response.json() };
}

describe("a time", () => {
  test("beyond the years 1 to 9999 is kept at their edge, in a run and in a filter", async () => {
    const times = { started_at: "0001-01-01T00:00:00+02:00", ended_at: "9999-12-31T23:59:59-05:00" };
    const { id } = await server.client.runs.create(runOf(procedure, { ...times, outcome: "ERROR" }));
    expect(await server.client.runs.get({ id })).toMatchObject({
      started_at: "0001-01-01T00:00:00.000Z",
      ended_at: "9999-12-31T23:59:59.999Z",
    });
    expect((await send("GET", "/v2/procedures?created_after=0000-01-01")).body.data).toMatchObject([{ id: procedure }]);
    await server.client.runs.delete({ ids: [id] });
  });

  test("in a query may have its plus sign unescaped", async () => {
    const { id } = await server.client.runs.create(runOf(procedure, { outcome: "ERROR" }));
    const since = async (time: string) => (await send("GET", `/v2/runs?ids=${id}&started_after=${time}`)).body.data;
    expect([await since("2026-03-02T09:00:00+01:00"), await since("2026-03-02T09:00:01+01:00")]).toMatchObject([
      [{ id }],
      [],
    ]);
    await server.client.runs.delete({ ids: [id] });
  });

  test("or a duration in another form is refused with an example", async () => {
    const run = await send("POST", "/v2/runs", runOf(procedure, { started_at: "02.03.2026 08:00" }));
    expect(run.body.message).toMatch(/started_at.*such as 2026-01-31T08:00:00Z/);
    expect((await send("GET", "/v2/runs?duration_min=90")).body.message).toMatch(/duration_min.*such as PT3.5S/);
  });
});

describe("TofuPilot's clients", () => {
  test("may send an empty metadata filter, a float cursor and an unescaped slash", async () => {
    await server.client.runs.create(
      runOf(procedure, { serial_number: "A/B", part_number: "P/1", revision_number: "R/2" }),
    );
    expect(await send("GET", "/v2/runs?metadata=&cursor=0.0&include_metadata=false")).toMatchObject({
      status: 200,
      body: { data: [{}] },
    });
    expect((await send("GET", "/v2/units/A/B")).body.serial_number).toBe("A/B");
    expect((await send("GET", "/v2/parts/P/1/revisions/R/2")).body.number).toBe("R/2");
    expect((await send("POST", "/v2/units/A/B/attachments", { name: "x" })).status).toBe(200);
  });

  test("get an error that names the field and its limit", async () => {
    expect(await send("POST", "/v2/runs", runOf(procedure, { serial_number: "x".repeat(61) }))).toMatchObject({
      status: 400,
      body: {
        ...{
          code: "BAD_REQUEST",
          error_code: "invalid_argument",
          message: expect.stringMatching(/validation.*serial_number.*60/),
        },
        issues: [{ path: ["serial_number"], message: "Serial number must be at most 60 characters." }],
      },
    });
  });

  test("get a v1 error with no charset, and its message in both places", async () => {
    const { type, body } = await send("POST", "/v1/runs", {});
    expect([type, body.error.message]).toEqual(["application/json", body.message]);
  });

  test("store a v1 run with an attachment, and read it back", async () => {
    const measurements = [
      { name: "v", outcome: "FAIL", measured_value: 5, units: "V", upper_limit: 4, lower_limit: null },
    ];
    const run = {
      unit_under_test: {
        serial_number: "V1-1",
        part_number: "PCB-9",
        part_name: "Nine",
        revision: "C",
        batch_number: null,
      },
      ...{
        run_passed: false,
        procedure_id: "FVT1",
        procedure_name: null,
        procedure_version: "3",
        duration: "PT3.500000S",
      },
      phases: [
        {
          name: "p",
          outcome: "FAIL",
          start_time_millis: 1_772_000_000_000,
          end_time_millis: 1_772_000_001_000,
          measurements,
        },
      ],
      steps: [
        { name: "s", started_at: "2026-02-25T06:13:21", duration: "PT1S", step_passed: true, measurement_value: "ok" },
      ],
    };
    await send("POST", "/v1/runs", { ...run, started_at: "2020-01-01T00:00:00Z" });
    const { id } = (await send("POST", "/v1/runs", run)).body;
    const upload = (await send("POST", "/v1/uploads/initialize", { name: "log.txt", mimeType: null, sizeBytes: 2 }))
      .body;
    await fetch(upload.uploadUrl, { method: "PUT", body: "hi" });
    await send("POST", "/v1/uploads/sync", { upload_id: upload.id, run_id: id });
    const [latest, earlier] = await server.client.v1.list_runs({ serial_number: "v1-1" });
    expect(latest).toMatchObject({
      ...{
        id,
        outcome: "FAIL",
        duration: "PT3.5S",
        started_at: "2026-02-25T06:13:20.000Z",
        procedure: earlier?.procedure,
      },
      unit: { revision: { identifier: "C", component: { part_number: "PCB-9", name: "Nine" } } },
      phases: [
        { measurements: [{ validators: [{ operator: "<=", outcome: "FAIL" }] }] },
        { measurements: [{ measured_value: "ok" }] },
      ],
      attachments: [{ filename: "log.txt", size: 2 }],
    });
    await server.client.v1.update_unit({ serial_number: "A/B", sub_units: [{ serial_number: "V1-1" }] });
    await server.client.v1.delete_run({ id });
    await server.client.v1.delete_unit({ serial_number: "V1-1" });
    expect((await send("GET", "/v1/runs?serial_number=V1-1")).body).toEqual([]);
  });
});

test.each([
  ["GET", "/v2/runs?limit=1001", undefined, /limit must be at most 1000/],
  ["GET", "/v2/runs?limit=many", undefined, /limit must be a number/],
  ["GET", "/v2/runs?started_after=yesterday", undefined, /ISO 8601/],
  ["GET", "/v2/runs?metadata={", undefined, /metadata is not valid JSON/],
  ["GET", "/v2/runs?metadata[a][in]=b", undefined, /metadata must be JSON/],
  ["GET", "/v2/runs?serial_numbers=*1", undefined, /leading `\*`/],
  ["GET", "/v2/runs/1", undefined, /UUID/i],
  ["DELETE", "/v2/runs", undefined, /ids is required/],
  ["POST", "/v2/runs", "{", /not valid JSON/],
  ["POST", "/v2/runs", "[]", /JSON object/],
  ["POST", "/v2/runs", "[".repeat(100_000), /128 levels/],
  ["PATCH", "/v2/settings", { time_zone: "Mars/Olympus" }, /time zone/],
])("%s %s is refused with its reason", async (method, path, body, reason) => {
  expect(await send(method, path, body)).toMatchObject({
    status: 400,
    body: { message: expect.stringMatching(reason) },
  });
});

test.each([
  ["declared", { "content-length": String(2 * LIMITS.bodyBytes) }, 1],
  ["undeclared", {}, LIMITS.bodyBytes + 1],
])("a body over the limit is refused before it ends, its length %s", async (_, length, sent) => {
  const request = http.request(`${server.url}/api/v2/procedures`, {
    method: "POST",
    headers: { ...headers, ...length },
  });
  request.on("error", () => {}).write(Buffer.alloc(sent));
  const [response] = await once(request, "response");
  request.destroy();
  expect(response.statusCode).toBe(413);
});

test.each([
  ["UTF-8 with a byte-order mark", Buffer.from('\uFEFF{"name":"µA"}'), "", "µA"],
  ["UTF-16", Buffer.from('\uFEFF{"name":"µA"}', "utf16le"), "", "µA"],
  ["a declared code page", Buffer.from('{"name":"µA"}', "latin1"), "; charset=iso-8859-1", "µA"],
  ["UTF-8 with half a surrogate pair", Buffer.from('{"name":"\xed\xa0\x80A"}', "latin1"), "", "\uFFFDA"],
  ["an undeclared code page", Buffer.from('{"name":"µA"}', "latin1"), "", expect.stringContaining("not valid UTF-8")],
])("a body in %s is read rightly or refused", async (_, body, charset, expected) => {
  const request = { method: "PATCH", headers: { ...headers, "content-type": `application/json${charset}` }, body };
  const answer = await (await fetch(`${server.url}/api/v2/settings`, request)).json();
  expect(answer.name ?? answer.message).toEqual(expected);
});

test("a caller over its rate waits for the next minute, and slows no other", () => {
  const rates = new RequestRates();
  const reply = new Headers();
  rates.take("a", 1, reply, 0);
  expect(() => rates.take("a", 1, reply, 15_000)).toThrow("Too many requests");
  expect(reply.get("retry-after")).toBe("45");
  rates.take("b", 1, reply, 15_000);
  rates.take("a", 1, reply, 60_000);
});

test("the OpenAPI document and the reference have every operation, with no sign-in", async () => {
  const document = await (await fetch(`${server.url}/api/v2/openapi.json`)).json();
  const described = Object.values<object>(document.paths).flatMap((methods) => Object.values(methods));
  expect(described.map(({ operationId }) => operationId).sort()).toEqual(OPERATION_NAMES.toSorted());
  expect(document.paths["/v2/runs/{id}/attachments"].post).toMatchObject({
    parameters: [{ name: "id", in: "path", required: true }],
    requestBody: { content: { "application/json": { schema: { required: ["name"] } } } },
  });
  const page = await (await fetch(`${server.url}/api/v2/docs`)).text();
  expect(OPERATION_NAMES.filter((name) => !page.includes(`id="${name}"`))).toEqual([]);
});

test("metrics count runs and requests, for those who may read", async () => {
  expect((await fetch(`${server.url}/metrics`)).status).toBe(401);
  const metrics = await (await fetch(`${server.url}/metrics`, { headers })).text();
  expect(metrics).toMatch(/jigline_runs_total\{outcome="PASS"\} 1\n/);
  expect(metrics).toMatch(/jigline_request_seconds_count\{operation="procedures.create",status="200"\} 1\n/);
});

test("behind a TLS proxy, links and cookies are the public address's", async () => {
  const proxied = await startTestServer({ databaseUrl: server.databaseUrl, publicUrl: "https://jigline.example.com/" });
  const { upload_url } = await proxied.client.attachments.initialize({ name: "a" });
  expect(upload_url).toMatch(/^https:\/\/jigline.example.com\/api\//);
  const cookie = await proxied.cookieOf(ADMIN.email);
  expect(cookie).toMatch(/^__Secure-/);
  const signOut = await fetch(`${proxied.url}/api/v2/account/sign-out`, {
    method: "POST",
    headers: { cookie, origin: "https://jigline.example.com" },
  });
  expect(signOut.status).toBe(200);
  await proxied.close();
});
