// These dialogs show a figure or a table as data, and export it.

import { html, nothing, type TemplateResult } from 'lit';
import type { Picture, Style, Table } from '#wasm';
import { Component, define } from '../components/component.js';
import { copyField } from '../components/copy.js';
import { checkbox, select } from '../controls/fields.js';
import { PRINT_STYLE } from '../core/print-style.js';
import { csv } from '../export/csv.js';
import { csvFile, latexFile, svgFile, withPngFile } from '../export/files.js';
import { latex } from '../export/latex.js';
import type { Dialogs, ExportableFigure } from '../state/dialogs.js';
import { WasmRef } from '../state/supervisor.js';
import { tableGrid } from '../views/table.js';
import './trajectory.js';
import './video.js';

/** An export keeps the figure's ratio of height to width, within limits that still look right on a printed page. */
const ASPECT_RATIO = { min: 0.6, max: 0.9 };
/** The widths are in CSS pixels. The type keeps its size, so it is readable where the figure is shown at that width. */
const SIZES = [
  { id: '340', title: 'One column, 9 cm' },
  { id: String(PRINT_STYLE.width), title: 'A page, 17 cm' },
  { id: '960', title: 'A slide, 25 cm' },
];
/** A longer HTML table would make the dialog slow to open. The CSV file has every row. */
const MAX_ROWS_SHOWN = 2000;

function tableButtons(dialogs: Dialogs, table: Table, setup: string): TemplateResult {
  return html`<button @click=${() => dialogs.save(csvFile(table, setup))}>Download CSV</button>
    <button @click=${() => dialogs.save(latexFile(table, setup))}>Download LaTeX</button>`;
}

class TableExport extends Component {
  declare table: Table;

  override render(): TemplateResult {
    const [table, setup] = [this.table, this.store('session').setup.text];
    return html`<div class="buttons">${tableButtons(this.store('dialogs'), table, setup)}</div>
      ${copyField('LaTeX', latex(table, setup), 8)} ${copyField('CSV', csv(table, setup), 5)}`;
  }
}

class FigureExport extends Component {
  declare figure: ExportableFigure;
  /** The picture is taken when the dialog opens or an option changes, so it holds still while the run goes on. */
  #picture: WasmRef<Picture> | undefined;
  #style: Style = { ...PRINT_STYLE, footer: false };

  override connectedCallback(): void {
    super.connectedCallback();
    this.#picture = new WasmRef(this.store('supervisor'));
    this.#draw({});
    this.connection.addEventListener('abort', () => this.#picture?.clear());
  }

  #draw(changes: Partial<Style>): void {
    this.#style = { ...this.#style, ...changes };
    const { clientWidth, clientHeight, source } = this.figure;
    const aspectRatio = Math.min(Math.max(clientHeight / clientWidth, ASPECT_RATIO.min), ASPECT_RATIO.max);
    const height = Math.round(this.#style.width * aspectRatio);
    this.#picture?.replace(() => source({ ...this.#style, height }));
    this.requestUpdate();
  }

  override render(): TemplateResult {
    const ref = this.#picture;
    const table = ref?.use((picture) => picture.table());
    if (!ref || !table) return html`<p>This figure is no longer on show.</p>`;
    const dialogs = this.store('dialogs');
    const saveSvg = (picture: Picture): void => dialogs.save(svgFile(table.title, picture));
    const savePng = (picture: Picture): void => withPngFile(table.title, picture, (file) => dialogs.save(file));
    return html`<div class="buttons">
        <button @click=${() => ref.use(saveSvg)}>Download SVG</button>
        <button @click=${() => ref.use(savePng)}>Download PNG</button>
        ${tableButtons(dialogs, table, this.store('session').setup.text)}
        ${select('figure-size', SIZES, String(this.#style.width), (width) => this.#draw({ width: Number(width) }), 'Size')}
        ${checkbox('Setup under the figure', this.#style.footer, (footer) => this.#draw({ footer }))}
      </div>
      ${this.figure.figure === 'scene' ? html`<driftlab-trajectory-export .states=${table}></driftlab-trajectory-export>` : nothing}
      ${this.store('session').view?.isStudy === false ? html`<driftlab-video-export></driftlab-video-export>` : nothing}
      <p>${ref.use((picture) => picture.summary())}</p>
      ${table.rows.length > MAX_ROWS_SHOWN ? html`<p class="hint">These are the first ${MAX_ROWS_SHOWN} rows. The CSV file has all.</p>` : nothing}
      ${tableGrid({ ...table, rows: table.rows.slice(0, MAX_ROWS_SHOWN) })}`;
  }
}

define('driftlab-table-export', TableExport);
define('driftlab-figure-export', FigureExport);
