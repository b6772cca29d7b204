import fc from "fast-check";
import { expect, test } from "vitest";
import { Cancellation } from "./cancellation.ts";
import { acquire, Resource, release } from "./leases.ts";

const turn = () => new Promise((resolve) => setImmediate(resolve));

test("leases never overlap, and every request that is not cancelled is served", async () => {
  const request = fc.record({
    wants: fc.uniqueArray(fc.nat(4), { minLength: 1 }),
    delay: fc.nat(6),
    holds: fc.nat(3),
    cancelsAfter: fc.option(fc.nat(4), { freq: 2 }),
  });
  const property = fc.asyncProperty(fc.array(request, { maxLength: 30 }), async (requests) => {
    const kinds = ["shared_plug", "shared_plug", "shared_plug", "own_plug"] as const;
    const resources = [...kinds.map((kind) => new Resource(kind)), new Resource("workers", 2)];
    const using = resources.map(() => 0);
    const turns = async (count: number) => {
      for (let index = 0; index < count; index++) await turn();
    };
    const served = requests.map(async ({ wants, delay, holds, cancelsAfter }) => {
      await turns(delay);
      const wanted = wants.map((index) => resources[index] as Resource);
      const until = new Cancellation();
      if (cancelsAfter !== null) void turns(cancelsAfter).then(() => until.cancel("stopped"));
      if (!(await acquire(wanted, until))) return expect(cancelsAfter).not.toBeNull();
      for (const index of wants) expect(++using[index]).toBeLessThanOrEqual(resources[index].capacity);
      await turns(holds);
      for (const index of wants) using[index]--;
      release(wanted);
    });
    await Promise.all(served);
    expect(resources.map((each) => each.holders + each.waiting.size + each.reservations.size)).toEqual([0, 0, 0, 0, 0]);
  });
  await fc.assert(property, { seed: 7, numRuns: 300 });
});

test("a request for two plugs is not starved by others that keep one or the other busy", async () => {
  const [a, b] = [new Resource("shared_plug"), new Resource("shared_plug")];
  acquire([a]);
  let held = a;
  let isServed = false;
  void Promise.resolve(acquire([a, b])).then(() => {
    isServed = true;
  });
  let handovers = 0;
  for (; !isServed && handovers < 100; handovers++) {
    const other = held === a ? b : a;
    const overlapping = acquire([other]) === true;
    release([held]);
    if (overlapping) held = other;
    await turn();
  }
  expect(handovers).toBeLessThan(10);
});

test("a request that waits for a shared plug does not hold up its slot's own plug", () => {
  const [shared, own] = [new Resource("shared_plug"), new Resource("own_plug")];
  acquire([shared]);
  void acquire([shared, own]);
  for (let phase = 0; phase < 20; phase++) {
    expect(acquire([own])).toBe(true);
    release([own]);
  }
});
