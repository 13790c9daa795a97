// The live view steps and draws one comparison, frame by frame.

import { html, nothing, type TemplateResult } from 'lit';
import { createRef, ref } from 'lit/directives/ref.js';
import { repeat } from 'lit/directives/repeat.js';
import type { Panel, Style } from '#wasm';
import { Component, define } from '../components/component.js';
import { icon } from '../components/icon.js';
import { swatch } from '../components/swatch.js';
import { withTooltips } from '../components/term.js';
import { FIGURE_TITLES, PANELS, wantedPanels } from '../core/panels.js';
import { setting } from '../core/settings.js';
import type { Frame, FrameClient } from '../state/animation-loop.js';
import type { LiveRun, Snapshot } from '../state/live-run.js';
import { type DragListener, editingTheStart } from './drag.js';
import { chooseLayout, type FigurePanel, type Layout, type Size } from './layout.js';
import './figure.js';
import { exportButton, tableGrid } from './table.js';
import './transport.js';
import { isDrawnInFrame, steppingFraction } from './redraw-schedule.js';

const NAMES = { ...FIGURE_TITLES, table: 'Numbers' };
const TABLE_ICON = 'M2 3h12v10H2zM2 6.5h12M2 9.75h12M6.5 3v10';

class LiveView extends Component implements FrameClient {
  static override properties = { availableSize: { state: true }, chosen: { state: true } };
  declare run: LiveRun;
  declare availableSize: Size | undefined;
  /** If not all panels fit, this is the one that the reader last asked for. */
  declare chosen: Panel | undefined;

  readonly #stage = createRef<HTMLElement>();
  readonly #watcher = new ResizeObserver(([entry]) => {
    const { width = 0, height = 0 } = entry?.contentRect ?? {};
    if (width > 0) this.availableSize = { width, height };
  });
  #frames = 0;
  /**
   * The snapshot is taken when the charts are drawn, so that the charts, the table and the clock show the same instant.
   */
  #snapshot: Snapshot | undefined;

  #dragListener: DragListener | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.#dragListener = editingTheStart(this.run, this.store('editor'), this.store('appearance'));
    const redraw = (): void => {
      this.#takeSnapshot();
      for (const figure of this.querySelectorAll('driftlab-figure')) figure.invalidate();
      this.store('player').requestRedraw();
    };
    for (const store of [this.run, this.store('player')]) store.subscribe(redraw, this.connection);
    this.connection.addEventListener('abort', () => this.#watcher.disconnect());
    this.store('player').attach(this, this.connection);
    this.#takeSnapshot();
    void this.updateComplete.then(() => this.#stage.value && this.#watcher.observe(this.#stage.value));
  }

  /**
   * The last snapshot stays while the engine restarts. Otherwise the controls would be removed, and would lose the
   * focus.
   */
  #takeSnapshot(): void {
    this.#snapshot = this.run.snapshot() ?? this.#snapshot;
    this.requestUpdate();
  }

  frame(offered: Frame): boolean {
    const frame = { ...offered, budget: offered.budget * steppingFraction(this.#frames, offered.overload) };
    const isTiming = this.run.measureCpuTimes(frame);
    const hasMoved = this.run.isMoving;
    if (hasMoved) this.run.advance(frame);
    const isStillMoving = this.run.isMoving;
    const isDue = (part: 'scene' | 'numbers'): boolean =>
      isStillMoving ? isDrawnInFrame(part, this.#frames, frame.overload) : hasMoved;
    const isDraft = isStillMoving && frame.overload > 0 && !this.store('appearance').projector;
    const figures = [...this.querySelectorAll('driftlab-figure')];
    const [scene, charts] = [
      figures.find(({ figure }) => figure === 'scene'),
      figures.filter(({ figure }) => figure !== 'scene'),
    ];
    if (scene?.stale || isDue('scene')) scene?.draw(isDraft);
    if (!isStillMoving || isDue('numbers') || charts.some(({ stale }) => stale)) {
      for (const chart of charts) if (hasMoved || chart.stale) chart.draw(isDraft);
      for (const figure of figures) figure.summarise();
      this.#takeSnapshot();
    }
    this.#frames++;
    return isStillMoving || isTiming;
  }

  #figure(panel: FigurePanel, hasOneLegend: boolean): TemplateResult {
    return html`<driftlab-figure class=${panel} .figure=${panel} .name=${NAMES[panel]} .legend=${!hasOneLegend}
      .source=${(style: Style) => this.run.picture(panel, style)}
      .dragListener=${panel === 'scene' ? this.#dragListener : undefined}></driftlab-figure>`;
  }

  #tabs({ tabs, figures, hasTable }: Layout): TemplateResult {
    const { charts, display } = this.store('session').setup;
    const title = (panel: Panel): string =>
      (panel === 'error' && charts.find(({ id }) => id === display.chart)?.title) || NAMES[panel];
    const tab = (panel: Panel): TemplateResult => {
      const choose = (): void => {
        this.chosen = panel;
      };
      return html`<button aria-pressed=${panel === 'table' ? hasTable : figures.includes(panel)} @click=${choose}>${title(panel)}</button>`;
    };
    return html`<div class="panel-tabs" role="group" aria-label="Panels">${tabs.map(tab)}</div>`;
  }

  /**
   * The button adds the table to the link's panels. If the table does not fit beside the pictures, it replaces them.
   */
  #numbersButton({ hasTable, figures }: Layout): TemplateResult {
    const { panels } = this.store('session').setup.display;
    const toggle = (): void => {
      this.chosen = hasTable ? undefined : 'table';
      if (hasTable && figures.length === 0 && panels.length > 1 && !setting(this.store('session').setup, 'panels'))
        return;
      const next = PANELS.filter((panel) => (panel === 'table' ? !hasTable : panels.includes(panel)));
      if (next.length > 0) this.store('editor').edit('panels', { panels: next.join(','), focus: null });
    };
    return html`<button class="numbers" aria-pressed=${hasTable} aria-label="Numbers" title="Numbers" @click=${toggle}>
      <span class="wide-only">Numbers</span><span class="narrow-only">${icon(TABLE_ICON)}</span>
    </button>`;
  }

  #offers({ offer, needsShorterStep }: Snapshot['headline']): TemplateResult | typeof nothing {
    if (this.store('appearance').controls === 'none' || !(offer || needsShorterStep)) return nothing;
    const accept = (): void => this.store('editor').edit('methods', offer ? { [offer.key]: offer.value } : {});
    const label = this.watch(this.run.stepSearch).isSearching ? 'Trying shorter steps…' : 'Use a step that works';
    return html`<div class="offers">
      ${needsShorterStep ? html`<button @click=${() => this.run.searchStep()}>${label}</button>` : nothing}
      ${offer ? html`<button @click=${accept}>${offer.label}</button>` : nothing}
    </div>`;
  }

  #headline(headline: Snapshot['headline']): TemplateResult {
    const [{ lead, rest }, { caption }] = [headline, this.store('session').setup.display];
    const seenDefinitions = new Set<string>();
    return html`<div class="headline">
      ${this.#offers(headline)}
      ${caption ? html`<p class="caption">${caption}</p>` : nothing}
      <p class="told"><span class="lead">${withTooltips(lead, seenDefinitions)}</span> <span class="rest">${withTooltips(rest, seenDefinitions)}</span></p>
    </div>`;
  }

  #pictures(layout: Layout, snapshot: Snapshot): TemplateResult {
    const [{ setup }, { controls }] = [this.store('session'), this.store('appearance')];
    const { figures, grid, hasOneLegend, hasTable, tabs } = layout;
    const hasLegend = hasOneLegend && !layout.scenesAreTitled;
    // Tabs that switch only the chart go under it, since the scene is on top.
    const hasChartTabs = tabs.length > 0 && !tabs.includes('scene') && figures.includes('scene');
    return html`${tabs.length > 0 && !hasChartTabs ? this.#tabs(layout) : nothing}
      ${
        figures.length > 0
          ? html`<div class="panels" .style=${`grid-template: ${grid}`}>
            ${repeat(
              figures,
              (panel) => `${panel} ${hasOneLegend}`,
              (panel) => this.#figure(panel, hasOneLegend),
            )}
          </div>`
          : nothing
      }
      ${hasChartTabs ? this.#tabs(layout) : nothing}
      ${hasLegend ? html`<ul class="legend" aria-label="Legend">${setup.methods.map((method) => html`<li>${swatch(method.swatch)}${method.label}</li>`)}</ul>` : nothing}
      ${
        hasTable
          ? html`<div class="results ${figures.length === 0 ? 'alone' : ''}" .style=${`max-height: ${layout.tableHeight}px`}>
            ${tableGrid(snapshot.results)}${controls === 'full' ? exportButton(this.store('dialogs'), snapshot.results) : nothing}
          </div>`
          : nothing
      }`;
  }

  override render(): TemplateResult {
    const [{ setup }, { zoom }, snapshot] = [this.use('session'), this.use('appearance'), this.#snapshot];
    const request = {
      panels: wantedPanels(setup),
      labels: setup.methods.map(({ label }) => label),
      isSplit: setup.display.layout === 'split',
      zoom,
      chosen: this.chosen,
      hasOwnChart: ['chart', 'observe', 'modified'].some((key) => setting(setup, key) !== undefined),
    };
    const layout = this.availableSize && chooseLayout(request, this.availableSize);
    return html`<div class="view live panels-${request.panels.length}">
      ${snapshot ? this.#headline(snapshot.headline) : nothing}
      <div class="stage" ${ref(this.#stage)}>${layout && snapshot ? this.#pictures(layout, snapshot) : nothing}</div>
      ${snapshot ? html`<driftlab-transport .run=${this.run} .snapshot=${snapshot} .extra=${layout ? this.#numbersButton(layout) : nothing}></driftlab-transport>` : nothing}
    </div>`;
  }
}

define('driftlab-live', LiveView);
