// A printout describes a view for paper: its words, figures and tables, with no controls.
import type { Picture, Section, Style, Table } from '#wasm';

export interface PrintedFigure {
  /** A scene is as tall as the charts beside it together. */
  isScene: boolean;
  /** The caller must free the picture. */
  source(style: Style): Picture | undefined;
}

export interface PrintedSection {
  heading: string | null;
  lead: string | null;
  paragraphs: string[];
  figures: PrintedFigure[];
  tables: Table[];
}

export interface Printout {
  /** If the time ran out, this says how far the work got. */
  shortfall: string | null;
  sections: PrintedSection[];
}

export function printedSection(
  { heading, answer, paragraphs, charts, tables }: Section,
  picture: (chart: number, style: Style) => Picture | undefined,
): PrintedSection {
  const figures = charts.map((_, chart) => ({ isScene: false, source: (style: Style) => picture(chart, style) }));
  return { heading, lead: answer ?? null, paragraphs, figures, tables };
}

/** Returns a function that gives the seconds that are left of this many. */
export function countdown(seconds: number): () => number {
  const deadline = performance.now() + 1000 * seconds;
  return () => Math.max(deadline - performance.now(), 0) / 1000;
}
