// This file lays a printout out. It uses no components, since they render later and printing does not wait.
import { html, nothing, type TemplateResult } from 'lit';
import type { Table } from '#wasm';
import { PRINT_STYLE } from '../core/print-style.js';
import type { PrintedFigure, PrintedSection, Printout } from '../state/printout.js';
import type { Supervisor } from '../state/supervisor.js';
import type { Size } from './layout.js';
import { tableGrid } from './table.js';

/** That is 288 dots an inch, which is sharp on paper and keeps a study's many canvases within memory. */
const DENSITY = 3;
/** The figures are drawn for this width in CSS pixels, and are scaled to the page. It suits A4 and US letter. */
export const PAGE_WIDTH = 720;
/** A row of figures is this high, unless a box sets the height. */
const ROW_HEIGHT = 330;
/** The words above the figures take about this much of a box's height. */
const WORDS_HEIGHT = 70;
/** A box that holds more figures than this gets a third column, so that its rows do not become flat. */
const MAX_FIGURES_IN_TWO_COLUMNS = 4;

export interface Sheet {
  supervisor: Supervisor;
  caption: string | null;
  /** These are the errors and notices that stand above the view on the screen. */
  messages: string[];
  /** A slide or a frame cannot grow, so the figures must fit into this box. */
  box: Size | undefined;
}

/** Returns rows of columns of figures. A scene has all its charts in one column beside it. */
function arrange(figures: PrintedFigure[], isBoxed: boolean): PrintedFigure[][][] {
  const [first, ...others] = figures;
  if (first?.isScene && others.length > 0) return [[[first], others]];
  const across = isBoxed && figures.length > MAX_FIGURES_IN_TWO_COLUMNS ? 3 : 2;
  return Array.from({ length: Math.ceil(figures.length / across) }, (_, row) =>
    figures.slice(row * across, (row + 1) * across).map((figure) => [figure]),
  );
}

function painted({ source }: PrintedFigure, size: Size, supervisor: Supervisor): HTMLCanvasElement {
  const canvas = document.createElement('canvas');
  canvas.setAttribute('role', 'img');
  const picture = source({ ...PRINT_STYLE, ...size, footer: false });
  supervisor.call(() => {
    picture?.paint(canvas, DENSITY);
    canvas.setAttribute('aria-label', picture?.summary() ?? '');
    picture?.free();
  });
  return canvas;
}

function figureRows(figures: PrintedFigure[], { supervisor, box }: Sheet, sectionCount: number): TemplateResult[] {
  const rows = arrange(figures, box !== undefined);
  const across = rows[0]?.length ?? 1;
  const width = (box?.width ?? PAGE_WIDTH) / across;
  const height = box ? Math.max(box.height / sectionCount - WORDS_HEIGHT, WORDS_HEIGHT) / rows.length : ROW_HEIGHT;
  const column = (stack: PrintedFigure[]): TemplateResult =>
    html`<div>${stack.map((figure) => painted(figure, { width, height: height / stack.length }, supervisor))}</div>`;
  return rows.map((row) => html`<div class="printed-row" .style=${`--across: ${across}`}>${row.map(column)}</div>`);
}

export function printoutTemplate({ shortfall, sections }: Printout, sheet: Sheet): TemplateResult {
  const table = (content: Table): TemplateResult => html`<h3>${content.title}</h3>${tableGrid(content)}`;
  const paragraph = (text: string): TemplateResult => html`<p>${text}</p>`;
  const section = ({ heading, lead, paragraphs, figures, tables }: PrintedSection): TemplateResult => {
    const hasDetails = !sheet.box || figures.length === 0;
    return html`<section>
      ${heading ? html`<h2>${heading}</h2>` : nothing}
      ${lead ? html`<p class="lead">${lead}</p>` : nothing}
      ${hasDetails && !lead ? paragraphs.map(paragraph) : nothing}
      ${figureRows(figures, sheet, sections.length)}
      ${hasDetails ? [lead ? paragraphs.map(paragraph) : nothing, tables.map(table)] : nothing}
    </section>`;
  };
  const warnings = [...sheet.messages, ...(shortfall ? [shortfall] : [])];
  return html`${warnings.map((text) => html`<p class="error">${text}</p>`)}
    ${sheet.caption ? html`<p class="caption">${sheet.caption}</p>` : nothing}
    ${sections.map(section)}`;
}
