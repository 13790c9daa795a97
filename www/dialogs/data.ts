// A figure or a table as data, with its exports.
import { html, nothing, type TemplateResult } from 'lit-html';
import { copyField } from '../controls/copy.js';
import type { Table } from '../core/types.js';
import { download, downloadPng } from '../export/download.js';
import { csv, latex } from '../export/tables.js';
import type { Lab } from '../lab/lab.js';
import type { PictureSource } from '../views/figure.js';
import { tableGrid } from '../views/table.js';
import type { DialogContent } from './dialog.js';

/** In CSS pixels: about the width of a printed text block. */
const PRINT_WIDTH = 640;
const MOST_ROWS_SHOWN = 2000;

function csvButton(table: Table, setup: string): TemplateResult {
  // The byte order mark makes spreadsheets read it as UTF-8.
  const save = (): void => download(table.title, 'csv', new Blob(['\ufeff', csv(table, setup)], { type: 'text/csv' }));
  return html`<button @click=${save}>Download CSV</button>`;
}

export function tableDialog(lab: Lab, table: Table): DialogContent {
  const setup = lab.setup.text;
  const source = latex(table, setup);
  const save = (): void => download(table.title, 'tex', new Blob([source], { type: 'application/x-tex' }));
  const body = (): TemplateResult => html`
    <div class="buttons">${csvButton(table, setup)}<button @click=${save}>Download LaTeX</button></div>
    ${copyField('LaTeX', source, 8)} ${copyField('CSV', csv(table, setup), 5)}`;
  return { title: `Export: ${table.title}`, body };
}

export function figureDialog(
  lab: Lab,
  figure: { source: PictureSource; width: number; height: number },
): DialogContent {
  const height = Math.round(PRINT_WIDTH * Math.min(Math.max(figure.height / figure.width, 0.6), 0.9));
  const picture = figure.source({ width: PRINT_WIDTH, height, dark: false, zoom: 1, print: true, draft: false });
  if (!picture) throw new Error('the figure is no longer on show');
  const [table, summary, setup]: [Table, string, string] = [picture.table(), picture.summary(), lab.setup.text];
  const saveSvg = (): void => download(table.title, 'svg', new Blob([picture.svg()], { type: 'image/svg+xml' }));
  const grid = tableGrid(lab, { ...table, rows: table.rows.slice(0, MOST_ROWS_SHOWN) });
  const body = (): TemplateResult => html`
    <div class="buttons">
      <button @click=${saveSvg}>Download SVG</button>
      <button @click=${() => downloadPng(table.title, picture)}>Download PNG</button>
      ${csvButton(table, setup)}
    </div>
    <p>${summary}</p>
    ${table.rows.length > MOST_ROWS_SHOWN ? html`<p class="hint">These are the first ${MOST_ROWS_SHOWN} rows. The CSV file has all.</p>` : nothing}
    ${grid}`;
  return { title: table.title, body, dispose: () => picture.free() };
}
