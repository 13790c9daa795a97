// This file lays out the live view, and gives the pictures priority. As space runs out, the table is dropped, then the
// legends merge into one, then the charts become tabs, and finally every panel is a tab.
import type { Panel } from '#wasm';

export type FigurePanel = Exclude<Panel, 'table'>;

export interface Size {
  width: number;
  height: number;
}

export interface LayoutRequest {
  panels: Panel[];
  /** These are the methods' names, which decide how much space a legend needs. */
  labels: string[];
  isSplit: boolean;
  /** The type is enlarged by this factor. */
  zoom: number;
  /** If not all panels fit, this is the one that the reader last asked for. */
  chosen: Panel | undefined;
  /** If the link names its upper chart, that one comes before the energy error. */
  hasOwnChart: boolean;
}

export interface Layout {
  figures: FigurePanel[];
  /** This is a value for `grid-template`, whose areas are the figures' names. */
  grid: string;
  hasTable: boolean;
  /** The table may be at most this high. Its notes scroll if they need more. */
  tableHeight: number;
  hasOneLegend: boolean;
  /** If each method has its own scene, the scenes' titles serve as the legend. */
  scenesAreTitled: boolean;
  /** These panels share one place, and the reader switches between them with tabs. */
  tabs: Panel[];
}

// Lengths are in CSS pixels. All but the first are multiplied by the zoom, because they hold text.

/** A plot lower than this is too flat to read. */
const MIN_PLOT_HEIGHT = 140;
/** The title and the axis labels take this much height around a chart's plot, and this much around a scene. */
const [CHART_MARGINS, SCENE_MARGINS] = [68, 30];
/** A scene needs this width to show an orbit. It may be narrower if it shows only one method. */
const MIN_SCENE_WIDTH = { shared: 240, split: 150 };
/** A chart needs this width for its axes. With a legend of its own it needs more, plus the widest label. */
const MIN_CHART_WIDTH = { plain: 270, withLegend: 375 };
/** A scene's width is not known yet when its legend is estimated, so this typical width is assumed. */
const TYPICAL_SCENE_WIDTH = 300;

// The layout is chosen before anything is drawn, so these estimate the sizes of text instead of measuring them.
const LINE_HEIGHT = 16;
const TAB_ROW_HEIGHT = 30;
const TABLE_ROW_HEIGHT = 24;
const LETTER_WIDTH = 7.6;
const LEGEND_SWATCH_WIDTH = 36;
const LEGEND_PADDING = 6;
/** A legend wraps only between entries, so its lines are not full and it needs this much more length. */
const LEGEND_WRAP_FACTOR = 1.15;
/** The table's headings and padding take as much height as this many rows. */
const TABLE_EXTRA_ROWS = 2.2;

/**
 * In a large view the charts grow to these fractions of it, and the scene keeps the largest part. They are the width of
 * a column of charts beside the scene, the height of a row below it, and the width of each chart in a row beside it.
 */
const CHART_FRACTION = { columnBeside: 0.44, rowBelow: 0.36, rowBeside: 0.3 };

/** Returns the minimum size of a chart, and of the scene. A split scene has one minimum for each number of columns. */
function minSizes({ labels, isSplit, zoom }: LayoutRequest, ownLegends: boolean): { scenes: Size[]; chart: Size } {
  const count = isSplit ? labels.length : 1;
  const widestLabel = LETTER_WIDTH * Math.max(...labels.map(({ length }) => length));
  const legend = ownLegends && !isSplit ? legendHeight(labels, TYPICAL_SCENE_WIDTH * zoom, zoom) : 0;
  const width = (isSplit ? MIN_SCENE_WIDTH.split : MIN_SCENE_WIDTH.shared) * zoom;
  const height = MIN_PLOT_HEIGHT + SCENE_MARGINS * zoom + legend;
  const scenes = Array.from({ length: count }, (_, index) => ({
    width: (index + 1) * width,
    height: Math.ceil(count / (index + 1)) * height,
  }));
  const plot = Math.max(MIN_PLOT_HEIGHT, ownLegends ? labels.length * LINE_HEIGHT * zoom : 0);
  const chartWidth = ownLegends ? MIN_CHART_WIDTH.withLegend + widestLabel : MIN_CHART_WIDTH.plain;
  return { scenes, chart: { width: chartWidth * zoom, height: plot + CHART_MARGINS * zoom } };
}

function legendHeight(labels: string[], width: number, zoom: number): number {
  const length = labels.reduce((sum, label) => sum + (LETTER_WIDTH * label.length + LEGEND_SWATCH_WIDTH) * zoom, 0);
  return (Math.ceil((LEGEND_WRAP_FACTOR * length) / width) * LINE_HEIGHT + LEGEND_PADDING) * zoom;
}

/** Returns the first grid in which these figures fit, or undefined if none does. */
function firstFittingGrid(
  figures: FigurePanel[],
  { width, height }: Size,
  request: LayoutRequest,
  ownLegends: boolean,
): string | undefined {
  const { scenes, chart } = minSizes(request, ownLegends);
  const charts = figures.filter((figure) => figure !== 'scene');
  const fitsScene = (across: number, down: number): boolean =>
    scenes.some((scene) => scene.width <= across && scene.height <= down);
  const fitsChart = (across: number, down: number): boolean => chart.width <= across && chart.height <= down;
  const [count, row, column] = [charts.length, charts.join(' '), charts.map((name) => `"${name}" 1fr`).join(' ')];
  const even = '1fr '.repeat(count);
  if (count === 0) return figures.length === 0 || fitsScene(width, height) ? '"scene" 1fr / 1fr' : undefined;
  if (!figures.includes('scene')) {
    if (fitsChart(width / count, height) && width > height) return `"${row}" 1fr / ${even}`;
    return fitsChart(width, height / count) ? `${column} / 1fr` : undefined;
  }
  const sideWidth = Math.max(chart.width, CHART_FRACTION.columnBeside * width);
  const bottomHeight = Math.max(chart.height, CHART_FRACTION.rowBelow * height);
  // In order of preference, the charts form a column beside the scene, a row below it, a row beside it, or a column
  // below it.
  const candidates: [boolean, string][] = [
    [
      width > height && fitsChart(sideWidth, height / count) && fitsScene(width - sideWidth, height),
      `${charts.map((name) => `"scene ${name}" 1fr`).join(' ')} / 1fr ${sideWidth}px`,
    ],
    [
      fitsChart(width / count, bottomHeight) && fitsScene(width, height - bottomHeight),
      `"${'scene '.repeat(count)}" 1fr "${row}" ${bottomHeight}px / ${even}`,
    ],
    [
      fitsChart(chart.width, height) && fitsScene(width - count * chart.width, height),
      `"scene ${row}" 1fr / 1fr ${`${Math.max(chart.width, CHART_FRACTION.rowBeside * width)}px `.repeat(count)}`,
    ],
    [
      fitsChart(width, chart.height) && fitsScene(width, height - count * chart.height),
      `"scene" 1fr ${charts.map((name) => `"${name}" ${chart.height}px`).join(' ')} / 1fr`,
    ],
  ];
  return candidates.find(([fits]) => fits)?.[1];
}

export function chooseLayout(request: LayoutRequest, available: Size): Layout {
  const { panels, labels, zoom, chosen, isSplit } = request;
  const figures = panels.filter((panel) => panel !== 'table');
  const charts = figures.filter((figure) => figure !== 'scene');
  const wantsTable = panels.includes('table');
  const tableHeight = (labels.length + TABLE_EXTRA_ROWS) * TABLE_ROW_HEIGHT * zoom;
  const isTitled = (shown: FigurePanel[]): boolean => isSplit && shown.includes('scene');
  const attempt = (shown: FigurePanel[], plan: Partial<Layout>): Layout | undefined => {
    const { hasTable = false, hasOneLegend = false, tabs = [] } = plan;
    const taken =
      (hasTable ? tableHeight : 0) +
      (hasOneLegend && !isTitled(shown) ? legendHeight(labels, available.width, zoom) : 0) +
      (tabs.length > 0 ? TAB_ROW_HEIGHT * zoom : 0);
    const grid = firstFittingGrid(shown, { ...available, height: available.height - taken }, request, !hasOneLegend);
    return grid === undefined
      ? undefined
      : { figures: shown, grid, hasTable, tableHeight, hasOneLegend, tabs, scenesAreTitled: isTitled(shown) };
  };
  const alone = (panel: Panel, tabs: Panel[]): Layout => ({
    figures: panel === 'table' ? [] : [panel],
    grid: `"${panel}" 1fr / 1fr`,
    hasTable: panel === 'table',
    tableHeight: available.height,
    hasOneLegend: panel !== 'table',
    tabs: tabs.length > 1 ? tabs : [],
    // If there is too little space for one scene for each method, the methods share one.
    scenesAreTitled: panel === 'scene' && isSplit && attempt(['scene'], { hasOneLegend: true, tabs }) !== undefined,
  });
  if (figures.length === 0) return alone('table', []);
  const withTable = wantsTable ? attempt(figures, { hasTable: true }) : undefined;
  if (withTable) return withTable;
  if (wantsTable && chosen === 'table') return alone('table', panels);
  const chart = charts.find((name) => name === chosen) ?? charts.at(request.hasOwnChart ? 0 : -1);
  const paired = chart && charts.length > 1 && figures.includes('scene');
  return (
    attempt(figures, {}) ??
    attempt(figures, { hasOneLegend: true }) ??
    (paired ? attempt(['scene', chart], { hasOneLegend: true, tabs: charts }) : undefined) ??
    alone(figures.find((figure) => figure === chosen) ?? figures[0] ?? 'scene', figures)
  );
}
