import type { Page } from "@playwright/test";
import { scan } from "../../e2e/operator/scanner.ts";
import type { Figure } from "../benchmark.ts";

async function footprint(page: Page): Promise<{ megabytes: number; nodes: number }> {
  const session = await page.context().newCDPSession(page);
  await session.send("HeapProfiler.collectGarbage");
  await session.send("HeapProfiler.collectGarbage");
  const { usedSize } = await session.send("Runtime.getHeapUsage");
  const { nodes } = await session.send("Memory.getDOMCounters");
  await session.detach();
  return { megabytes: usedSize / 1e6, nodes };
}

async function testUnits(page: Page, from: number, count: number): Promise<void> {
  for (let number = from; number < from + count; number++) {
    const serial = `UNIT-${number}`;
    await scan(page, serial);
    // Locators would keep handles on elements, and be counted as a leak.
    await page
      .waitForFunction(
        (text) =>
          document.querySelector("[data-verdict]") &&
          document.querySelector("#operator-identity") &&
          document.body.textContent.includes(text),
        serial,
      )
      .then((handle) => handle.dispose());
  }
}

/** The first fifth lets the browser compile and fill its caches. Every unit is scanned, charted and judged. */
export async function memoryFigures(page: Page, units: number): Promise<Figure[]> {
  const warmUp = units / 5;
  await testUnits(page, 0, warmUp);
  const before = await footprint(page);
  await testUnits(page, warmUp, units);
  const after = await footprint(page);
  const detail = `${before.megabytes.toFixed(1)} then ${after.megabytes.toFixed(1)} MB`;
  return [
    {
      name: `page heap after ${units} more units`,
      value: after.megabytes / before.megabytes,
      unit: "× before",
      atMost: 1.15,
      detail,
    },
    {
      name: "page nodes after them",
      value: after.nodes / before.nodes,
      unit: "× before",
      atMost: 1.15,
      detail: `${before.nodes} then ${after.nodes}`,
    },
  ];
}
