/** Which addresses a webhook may reach. Pure: it neither looks up a name nor opens a connection. */
import { BlockList, isIP } from "node:net";
import { JiglineError } from "../../core/errors/error.ts";

/** IANA's special-purpose blocks, multicast and the reserved rest. */
const SPECIAL_V4 = rangesOf([
  ...["0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24"],
  ...["192.0.2.0/24", "192.88.99.0/24", "192.168.0.0/16", "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24"],
  "224.0.0.0/3",
]);
// Only global unicast is public, less the blocks in it that can carry an IPv4 address or are never routed.
const GLOBAL_V6 = rangesOf(["2000::/3"]);
const SPECIAL_V6 = rangesOf(["2001::/23", "2001:db8::/32", "2002::/16", "3fff::/20"]);

const LOOPBACK = ["127.0.0.1", "::1"];

function familyOf(address: string): "ipv4" | "ipv6" {
  return isIP(address) === 4 ? "ipv4" : "ipv6";
}

/** Entries that are names are passed over. */
function rangesOf(entries: readonly string[]): BlockList {
  const ranges = new BlockList();
  for (const [address = "", prefix] of entries.map((entry) => entry.split("/"))) {
    if (!isIP(address)) continue;
    if (prefix === undefined) ranges.addAddress(address, familyOf(address));
    else ranges.addSubnet(address, Number(prefix), familyOf(address));
  }
  return ranges;
}

function isPublic(address: string): boolean {
  if (isIP(address) === 4) return !SPECIAL_V4.check(address);
  return GLOBAL_V6.check(address, "ipv6") && !SPECIAL_V6.check(address, "ipv6");
}

function plainName(name: string): string {
  return name.toLowerCase().replace(/^\[|\]$|\.$/g, "");
}

/** The URL parser has already turned the likes of `0x7f.1` and `2130706433` into a dotted address. */
export function hostOf(url: URL): string {
  return plainName(url.hostname);
}

/** The addresses of a host that needs no look-up. */
export function evidentAddresses(host: string): string[] | undefined {
  if (isIP(host)) return [host];
  return host === "localhost" || host.endsWith(".localhost") ? LOOPBACK : undefined;
}

/** Those of a host's addresses that may be reached. Throws if there is none. */
export function permittedAddresses(host: string, addresses: string[], allowList: readonly string[]): string[] {
  const entries = allowList.map(plainName);
  const named = entries.some((entry) => entry === host || (entry.startsWith("*.") && host.endsWith(entry.slice(1))));
  const ranges = rangesOf(entries.flatMap((entry) => evidentAddresses(entry) ?? entry));
  const permitted = addresses.filter((each) => named || isPublic(each) || ranges.check(each, familyOf(each)));
  if (permitted.length > 0) return permitted;
  const subject = isIP(host) ? `${host} is` : `${host} resolves to ${addresses.join(", ")}, which is`;
  throw new JiglineError("address_not_allowed", `${subject} a private address that is not on the allow list.`, {
    argument: "url",
    suggestion: "An admin can add it under Settings, Site, or in JIGLINE_WEBHOOK_ALLOW.",
  });
}

/** Refuses what can be told from the text alone. A name is checked as it resolves, at each attempt. */
export function checkUrl(text: string, allowList: readonly string[]): void {
  const refuse = (message: string, suggestion: string) =>
    new JiglineError("invalid_argument", message, { argument: "url", suggestion });
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "http:" && url?.protocol !== "https:")
    throw refuse("url must be an http or https address.", "Write it as https://mes.example.com/jigline.");
  if (url.username || url.password)
    throw refuse("url must not hold a user or a password.", "Have the receiver check the signature.");
  const addresses = evidentAddresses(hostOf(url));
  if (addresses) permittedAddresses(hostOf(url), addresses, allowList);
}
