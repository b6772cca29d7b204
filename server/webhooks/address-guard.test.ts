// The guard is a pure function, so none of these addresses is looked up or connected to.
import { expect, test } from "vitest";
import { allowedHost } from "../../core/api/webhook-allow.ts";
import { checkUrl, permittedAddresses } from "./address-guard.ts";
import { askedWaitMs, retryWaitMs } from "./retry-schedule.ts";

const NAME = "mes.example.com";

test.each([
  ...["0.0.0.0", "10.1.2.3", "100.64.0.1", "127.0.0.2", "169.254.1.1", "172.31.255.255", "192.168.0.1", "224.0.0.1"],
  ...["255.255.255.255", "::", "::1", "fe80::1", "fd00::1", "ff02::1", "::ffff:10.0.0.1", "::ffff:7f00:1"],
  ...["64:ff9b::a00:1", "2002:a00:1::", "2001::1"],
])("a name that resolves to %s is refused", (address) => {
  expect(() => permittedAddresses(NAME, [address], [])).toThrow(/private address/);
});

test("of a name's addresses, only the public and the allowed ones may be used", () => {
  const addresses = ["10.0.0.1", "172.32.0.1", "10.20.3.4", "2a00::1", "fd12::7"];
  expect(permittedAddresses(NAME, addresses, [])).toEqual(["172.32.0.1", "2a00::1"]);
  expect(permittedAddresses(NAME, addresses, ["10.20.0.0/16", "fd12::/16"])).toEqual(addresses.slice(1));
});

test("an allowed name covers that name, or the names under a star, and no look-alike", () => {
  expect(permittedAddresses(NAME, ["10.0.0.1"], ["MES.example.com."])).toEqual(["10.0.0.1"]);
  expect(permittedAddresses(NAME, ["10.0.0.1"], ["*.example.com"])).toEqual(["10.0.0.1"]);
  for (const host of ["badexample.com", `${NAME}.test`])
    expect(() => permittedAddresses(host, ["10.0.0.1"], [NAME, "*.example.com"])).toThrow(/private/);
});

test.each(["0x7f.1", "2130706433", "017700000001", "127.1", "[::ffff:127.0.0.1]", "LOCALHOST.", "a.localhost"])(
  "the spelling %s does not hide loopback",
  (host) => {
    expect(() => checkUrl(`http://${host}/`, ["10.0.0.0/8"])).toThrow(/private/);
    expect(() => checkUrl(`http://${host}/`, ["127.0.0.1"])).not.toThrow();
  },
);

test.each(["file:///tmp/x", NAME, `ftp://${NAME}`, `https://user:word@${NAME}`])("%s is no webhook address", (url) => {
  expect(() => checkUrl(url, [])).toThrow(/^url must/);
});

test.each(["10.1.2", "10.0.0.0/33", "http://mes", "mes:8080", "*", ""])("the allow list refuses %j", (entry) => {
  expect(allowedHost.safeParse(entry).success).toBe(false);
});

test("retries go on for more than three days, and heed Retry-After up to a day", () => {
  const waits = Array.from({ length: 30 }, (_, index) => retryWaitMs(index + 1, 0));
  expect(waits.reduce((sum: number, wait) => sum + (wait ?? 0), 0)).toBeGreaterThan(72 * 3_600_000);
  expect(waits.at(-1)).toBeUndefined();
  expect(retryWaitMs(1, askedWaitMs("120"))).toBe(120_000);
  expect(askedWaitMs("Thu, 01 Jan 1970 00:01:00 GMT", 0)).toBe(60_000);
  expect([askedWaitMs("99999999999"), askedWaitMs("soon")]).toEqual([86_400_000, 0]);
});
