import fs from "node:fs";
import { chromium, type Page } from "@playwright/test";
import { chromiumLaunchOptions } from "../e2e/support/chromium.ts";
import { signIn } from "../e2e/support/dashboard.ts";
import { type ServeCommand, startServe } from "../e2e/support/server-command.ts";
import { type Benchmark, median } from "./benchmark.ts";

const FRAMES = 120;

/** A noisy sine, so that every pixel column has a height to draw. */
async function storeWaveform({ client }: ServeCommand, points: number): Promise<string> {
  const { id: procedure_id } = await client.procedures.create({ name: `${points} points` });
  const x = Array.from({ length: points }, (_, at) => at);
  const y = x.map((at) => Math.round(1000 * Math.sin((20 * at) / points) + 100 * Math.random()));
  const now = new Date().toISOString();
  const passed = { outcome: "PASS", started_at: now, ended_at: now } as const;
  const wave = { name: "wave", outcome: "PASS" as const, x_axis: { data: x }, y_axis: [{ data: y }] };
  const phases = [{ ...passed, name: "Capture", measurements: [wave] }];
  return (await client.runs.create({ ...passed, procedure_id, serial_number: "WAVE", part_number: "P", phases })).id;
}

/** The median milliseconds from one frame to the next, with a pan in each and half of the series in view. */
async function frameTime(page: Page, url: string): Promise<number> {
  await page.goto(url);
  await page.getByRole("button", { name: "Zoom in" }).click({ timeout: 120_000 });
  const times = await page.locator(".u-over").evaluate(async (area, frames) => {
    const gaps: number[] = [];
    for (let frame = 0; frame < frames; frame++) {
      const before = performance.now();
      area.dispatchEvent(new WheelEvent("wheel", { deltaX: frame % 40 < 20 ? 10 : -10, cancelable: true }));
      await new Promise(requestAnimationFrame);
      gaps.push(performance.now() - before);
    }
    return gaps;
  }, FRAMES);
  return median(times);
}

const benchmark: Benchmark = async ({ quick }) => {
  const points = quick ? 100_000 : 1_000_000;
  const site = await startServe();
  const browser = await chromium.launch(chromiumLaunchOptions());
  try {
    const page = await browser.newPage();
    await signIn(page, site.url);
    const short = await frameTime(page, `${site.url}/runs/${await storeWaveform(site, 1000)}`);
    const long = await frameTime(page, `${site.url}/runs/${await storeWaveform(site, points)}`);
    const detail = `${long.toFixed(1)} ms a frame for ${points} points, ${short.toFixed(1)} ms for 1000`;
    return [{ name: "Panning a long waveform", value: long / short, unit: "× a short one", atMost: 2, detail }];
  } finally {
    await browser.close();
    await site.stop();
    fs.rmSync(site.dataFolder, { recursive: true, force: true });
  }
};

export default benchmark;
