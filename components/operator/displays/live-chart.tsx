import { useEffect, useMemo, useRef, useState } from "react";
import uPlot from "uplot";
import { chartSeries } from "../../../core/format/chart.ts";
import type { Component } from "../../../core/format/components.ts";
import type { Json } from "../../../core/format/json.ts";
import { useWording } from "../text/wording.ts";
import { cssHeight } from "./picture.tsx";

/** None is an outcome's colour, and each has a dash of its own for those who cannot tell them apart. */
const LINES = [
  { stroke: "#1a47c2", dash: [] },
  { stroke: "#a85c00", dash: [10, 5] },
  { stroke: "#0b7285", dash: [3, 4] },
  { stroke: "#9c36b5", dash: [14, 4, 3, 4] },
];
const lineOf = (index: number) => LINES[index % LINES.length];

interface Titles {
  names: string[];
  x: string | undefined;
  y: string | undefined;
  language: string;
}

function plotOptions(box: HTMLElement, titles: Titles, range: Pick<Component, "min" | "max">): uPlot.Options {
  const { fontSize, fontFamily } = getComputedStyle(box);
  const em = Number.parseFloat(fontSize);
  const font = `${Math.round(em)}px ${fontFamily}`;
  const ticks = new Intl.NumberFormat(titles.language, { maximumSignificantDigits: 6, useGrouping: false });
  const axis = (label: string | undefined): uPlot.Axis => ({
    ...{ label, font, labelFont: font, labelSize: em * 1.4, stroke: "#48515e" },
    grid: { stroke: "#e4e7eb", width: 1 },
    ticks: { show: false },
    values: (_, splits) => splits.map((split) => ticks.format(split)),
  });
  const widest = (labels: string[] | null): number => Math.max(2, ...(labels ?? []).map(({ length }) => length));
  return {
    width: box.clientWidth,
    height: box.clientHeight,
    cursor: { show: false },
    legend: { show: false },
    scales: {
      x: { time: false },
      y: {
        range: (_, low, high) => {
          const padded = low === null ? [0, 1] : uPlot.rangeNum(low, high, 0.1, true);
          return [range.min ?? padded[0] ?? 0, range.max ?? padded[1] ?? 1];
        },
      },
    },
    axes: [
      { ...axis(titles.x), size: em * 1.8, space: em * 5 },
      { ...axis(titles.y), size: (_, labels) => em * (0.8 + 0.62 * widest(labels)), space: em * 2.2 },
    ],
    series: [{}, ...titles.names.map((_, index) => ({ ...lineOf(index), width: em / 6, points: { show: false } }))],
  };
}

export function LiveChart({
  component,
  value,
  label,
}: {
  component: Component;
  value: Json | undefined;
  label: string;
}) {
  const { local, language } = useWording();
  const box = useRef<HTMLDivElement>(null);
  const [plot, setPlot] = useState<uPlot>();
  const { x, series } = useMemo(() => chartSeries(value), [value]);
  const { min, max } = component;
  // As text, so that new points do not count as new titles.
  const titles = JSON.stringify({
    names: series.map(({ name }) => name),
    x: local(component.x_label),
    y: local(component.y_label),
    language,
  });

  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const options = plotOptions(element, JSON.parse(titles), { min, max });
    const created = new uPlot(options, undefined, element);
    const observer = new ResizeObserver(() =>
      created.setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    observer.observe(element);
    setPlot(created);
    return () => {
      observer.disconnect();
      created.destroy();
    };
  }, [titles, min, max]);

  useEffect(() => {
    if (plot?.root.isConnected) plot.setData([x, ...series.map(({ y }) => y)]);
  }, [plot, x, series]);

  return (
    <>
      <div
        ref={box}
        role="img"
        aria-label={label}
        data-points={x.length}
        className="overflow-hidden text-sm"
        style={{
          height: cssHeight(component.height) ?? "clamp(var(--op-unit) * 9, 100cqh - var(--op-unit) * 7, 45cqw)",
        }}
      />
      {series.length > 1 && (
        <ul className="flex flex-wrap justify-center gap-x-5">
          {series.map(({ name }, index) => (
            <li key={name} className="flex items-center gap-2">
              <svg aria-hidden="true" width="32" height="4">
                <path
                  d="M0 2h32"
                  strokeWidth="4"
                  stroke={lineOf(index)?.stroke}
                  strokeDasharray={lineOf(index)?.dash.join(" ")}
                />
              </svg>
              {name}
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
