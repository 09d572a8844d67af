/** Energy error against CPU time, a panel for each cluster, drawn by Apache ECharts. */
import { writeFileSync } from "node:fs";
import { type EChartsOption, init, type ScatterSeriesOption, type XAXisComponentOption } from "echarts";
import { CASES } from "../cases.js";
import type { Results } from "../results.js";
import { type Code, collectPanel, type Panel } from "./points.js";

/** Pixels. The legend takes the cell after the last panel. */
const CELL = { width: 380, height: 320, left: 66, top: 40, right: 18, bottom: 52 } as const;
const COLUMNS: number = 3;

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
const MARKS: Record<Code, { readonly symbol: string; readonly color: string }> = {
  Hoarfrost: { symbol: "circle", color: "#0072b2" },
  "NBODY6++GPU, eta 0.01": { symbol: "rect", color: "#d55e00" },
  "NBODY6++GPU, recorded": { symbol: "emptyRect", color: "#d55e00" },
  "PeTar, recorded": { symbol: "emptyTriangle", color: "#555555" },
};

function corner(cell: number): { left: number; top: number } {
  return {
    left: (cell % COLUMNS) * CELL.width + CELL.left,
    top: Math.floor(cell / COLUMNS) * CELL.height + CELL.top,
  };
}

/** Whole decades around some values, with a factor of room on either side. */
function decades(values: readonly number[], below: number, above: number): { min: number; max: number } {
  const known = values.filter(Number.isFinite);
  return {
    min: Number(`1e${Math.floor(Math.log10(Math.min(...known) / below))}`),
    max: Number(`1e${Math.ceil(Math.log10(Math.max(...known) * above))}`),
  };
}

function logAxis(name: string, nameGap: number, formatter: (value: number) => string) {
  return {
    type: "log",
    name,
    nameGap,
    nameLocation: "middle",
    axisLabel: { formatter },
    minorTick: { show: true, splitNumber: 9 },
    splitLine: { lineStyle: { color: "#e8e8e8" } },
  } satisfies XAXisComponentOption;
}

function coordinates({ points, secondsLimit, cluster }: Panel, axis: 0 | 1): number[] {
  const pairs = points.flatMap(({ seconds, error, runs }) => [[seconds, error], ...runs]);
  return [...pairs, [secondsLimit, cluster.errorLimit]].map((pair) => pair[axis]);
}

function panelSeries({ points, secondsLimit, cluster }: Panel, cell: number): ScatterSeriesOption[] {
  const axes = { type: "scatter", xAxisIndex: cell, yAxisIndex: cell } as const;
  const target: ScatterSeriesOption = {
    ...axes,
    markArea: {
      itemStyle: { color: "#009e73", opacity: 0.14 },
      data: secondsLimit > 0 ? [[{}, { xAxis: secondsLimit, yAxis: cluster.errorLimit }]] : [],
    },
  };
  const marks = points.flatMap(({ code, label, seconds, error, runs }): ScatterSeriesOption[] => {
    const { symbol, color } = MARKS[code];
    const position = code === "Hoarfrost" ? "left" : "right";
    return [
      {
        ...axes,
        symbol,
        symbolSize: 5,
        itemStyle: { color, opacity: 0.4 },
        data: runs.map((run) => [...run]),
      },
      {
        ...axes,
        name: code,
        symbol,
        symbolSize: 10,
        itemStyle: { color, opacity: 1 },
        label: { show: true, position, formatter: () => label, color, fontSize: 10 },
        labelLayout: { moveOverlap: "shiftY" },
        data: [[seconds, error]],
      },
    ];
  });
  return [target, ...marks];
}

function caption({ processor, node }: Results): string {
  return [
    "Lower left is better; the green corner is the target.",
    "Small marks are like clusters, around their median.",
    `One thread of ${processor.trim()}, Node ${node}.`,
    "Recorded runs are from another machine, and their",
    "times are scaled by a scalar calibration loop.",
    "* Error of a shorter run, time scaled to the full span.",
  ].join("\n");
}

function layOut(panels: readonly Panel[], note: string): EChartsOption {
  const width = CELL.width - CELL.left - CELL.right;
  const height = CELL.height - CELL.top - CELL.bottom;
  const key = corner(panels.length);
  return {
    animation: false,
    backgroundColor: "white",
    textStyle: { fontFamily: "sans-serif" },
    title: panels.map(({ cluster }, cell) => ({
      text: `${cluster.name}, ${cluster.until} Myr`,
      left: corner(cell).left,
      top: corner(cell).top - 26,
      padding: 0,
      textStyle: { fontSize: 14 },
    })),
    grid: panels.map((_, cell) => ({ ...corner(cell), width, height, outerBoundsMode: "none" })),
    xAxis: panels.map((panel, gridIndex) => ({
      ...logAxis("CPU seconds", 26, String),
      ...decades(coordinates(panel, 0), 1.5, 2),
      gridIndex,
    })),
    yAxis: panels.map((panel, gridIndex) => ({
      ...logAxis("final |ΔE| / cluster energy", 44, (value) => value.toExponential(0).replace("e+0", "")),
      ...decades(coordinates(panel, 1), 1.3, 1.3),
      gridIndex,
    })),
    series: panels.flatMap(panelSeries),
    legend: { ...key, orient: "vertical", padding: 0, itemWidth: 11, itemHeight: 11 },
    graphic: {
      type: "text",
      left: key.left,
      top: key.top + 110,
      style: { text: note, fontSize: 11, lineHeight: 17, fill: "#555555" },
    },
  };
}

/** `saved` is oldest first, and from one machine. */
export function writePlot(path: string, saved: readonly Results[]): void {
  const panels = CASES.flatMap((cluster) => collectPanel(cluster, saved) ?? []);
  if (panels.length === 0) {
    throw new Error("There is nothing to plot: run the clusters section first, without --quick.");
  }
  const cells = panels.length + 1;
  const chart = init(null, null, {
    renderer: "svg",
    ssr: true,
    width: CELL.width * Math.min(cells, COLUMNS),
    height: CELL.height * Math.ceil(cells / COLUMNS),
  });
  try {
    chart.setOption(layOut(panels, caption(saved[saved.length - 1])));
    writeFileSync(path, `${chart.renderToSVGString()}\n`);
  } finally {
    chart.dispose();
  }
}
