// A figure is a canvas that shows one of Rust's pictures, at any size and pixel density. Its view decides when it is
// drawn.

import { html, nothing, type TemplateResult } from 'lit';
import { createRef, ref } from 'lit/directives/ref.js';
import type { Grip, Picture, Style } from '#wasm';
import { Component, define } from '../components/component.js';
import { definitionOf, term } from '../components/term.js';
import { setting } from '../core/settings.js';
import type { Point } from '../dom/events.js';
import { WasmRef } from '../state/supervisor.js';
import { Drag, type DragListener } from './drag.js';
import { figureTools } from './figure-tools.js';
import { FigureFraming, type Scale } from './framing.js';
import { Gestures } from './gestures.js';
import { Readout } from './readout.js';

/** A figure smaller than this, in CSS pixels, is hidden or collapsed, so it is not drawn. */
const MIN_SIZE = 40;

export class Figure extends Component {
  static override properties = { name: {}, figure: {}, heading: { state: true } };
  declare name: string;
  /** This is the figure's name in the keys `zoom`, `scales` and `focus`. */
  declare figure: string;
  /** This is the title that Rust draws on a chart. A scene has none. */
  declare heading: string | undefined;
  /** If this is false the figure draws no legend, because the view shows one for all figures. */
  legend = true;
  /** If this is false the arrow keys do not read out a chart's points, because the view has a use for them. */
  readsArrows = true;
  /** The figure calls this for each new picture, and frees the picture itself. */
  declare source: (style: Style) => Picture | undefined;
  /** This is given only if the initial values can be dragged in this figure. */
  declare dragListener: DragListener | undefined;
  /** This is true while the canvas is out of date. */
  stale = true;

  readonly #canvas = createRef<HTMLCanvasElement>();
  readonly #tip = createRef<HTMLElement>();
  #picture: WasmRef<Picture> | undefined;
  #readout: Readout | undefined;
  #drag: Drag | undefined;
  #gestures: Gestures | undefined;
  /** These are the scales that the open zoom panel offers. It is undefined while the panel is closed. */
  #panelScales: Scale[] | undefined;
  #size = { width: 0, height: 0 };

  override connectedCallback(): void {
    super.connectedCallback();
    this.classList.add('figure');
    this.#picture ??= new WasmRef(this.store('supervisor'));
    const watcher = new ResizeObserver(([entry]) => {
      this.#size = { width: entry?.contentRect.width ?? 0, height: entry?.contentRect.height ?? 0 };
      this.invalidate();
    });
    watcher.observe(this);
    this.addEventListener('keydown', (event) => event.key === 'Escape' && this.#escape(event), {
      signal: this.connection,
    });
    this.store('appearance').subscribe(() => this.invalidate(), this.connection);
    this.connection.addEventListener('abort', () => {
      watcher.disconnect();
      this.#picture?.clear();
    });
  }

  get #framing(): FigureFraming {
    return new FigureFraming(this.figure, this.store('session'), this.store('editor'));
  }

  get #hasControls(): boolean {
    return this.store('appearance').controls !== 'none';
  }

  #setOpen(isOpen: boolean): void {
    const axes = (this.#picture?.use((picture) => picture.scales()) ?? []) as Scale[];
    const signed: Scale[] = this.figure === 'energy' ? ['linear-y', 'signed'] : [];
    this.#panelScales = isOpen ? [...new Set([...axes, ...signed])] : undefined;
    this.requestUpdate();
  }

  #escape(event: Event): void {
    if (this.#panelScales) this.#canvas.value?.focus();
    else if (this.#hasControls && this.#framing.isFocused) this.#framing.toggleFocus();
    else return;
    event.preventDefault();
  }

  #tools(): TemplateResult {
    return figureTools({
      name: this.name,
      framing: this.#framing,
      scales: this.#panelScales ?? [],
      isOpen: this.#panelScales !== undefined,
      setOpen: (isOpen) => this.#setOpen(isOpen),
      magnify: (factor) => this.#gestures?.magnify(factor),
      reset: () => {
        this.#framing.reset();
        // The reset button disappears with the zoom, so the focus moves to the canvas.
        this.#canvas.value?.focus({ preventScroll: true });
      },
      enlarge: () => {
        this.#canvas.value?.focus({ preventScroll: true });
        this.#framing.toggleFocus();
      },
      openData: () => {
        // That closes the menu, and gives the dialog a place to return the focus to.
        this.#canvas.value?.focus({ preventScroll: true });
        this.store('dialogs').open({ kind: 'figure', figure: this });
      },
    });
  }

  /** Lays invisible text over the title on the canvas, so that the title has a tooltip like any other term. */
  #headingTooltip(): TemplateResult | typeof nothing {
    const definition = this.heading && definitionOf(this.heading);
    if (!this.heading || !definition) return nothing;
    return html`<span class="heading">${term(this.heading, definition)}</span>`;
  }

  override render(): TemplateResult {
    this.use('appearance');
    this.toggleAttribute('data-focused', this.#framing.isFocused);
    return html`<canvas role="img" tabindex="0" aria-label=${this.name} ${ref(this.#canvas)}></canvas>
      <div class="readout" aria-live="polite" ${ref(this.#tip)}></div>
      ${this.#headingTooltip()}
      ${this.#hasControls ? this.#tools() : nothing}`;
  }

  override firstUpdated(): void {
    const [canvas, tip, picture] = [this.#canvas.value, this.#tip.value, this.#picture];
    if (!canvas || !tip || !picture) return;
    const [appearance, session, supervisor] = [
      this.store('appearance'),
      this.store('session'),
      this.store('supervisor'),
    ];
    this.#readout = new Readout(canvas, tip, {
      readsArrows: () => this.readsArrows && this.heading !== undefined,
      spots: () => picture.use((shown) => shown.spots()) ?? [],
      opensLinks: () => appearance.controls === 'full',
      open: (link) => session.follow(link),
      startAt: (point) => (this.#hasControls ? picture.use((shown) => shown.startAt(...point)) : undefined),
      addStart: (start) => {
        const earlier = setting(session.setup, 'starts');
        this.store('editor').edit('starts', { starts: earlier ? `${earlier};${start}` : start });
      },
    });
    // `Drag` adds its listeners before `Gestures`, so that a press on a handle drags it and does not pan the figure.
    this.#drag = this.dragListener && new Drag(canvas, picture, new WasmRef(supervisor), this.dragListener);
    this.#gestures = new Gestures(canvas, new WasmRef(supervisor), {
      grip: (at) => this.#grip(at),
      zoom: (edges) => this.#framing.zoom(edges),
      turn: (viewpoint) => this.#framing.turn(viewpoint),
      reset: () => this.#framing.reset(),
    });
    this.invalidate();
  }

  #grip(at?: Point): Grip | undefined {
    if (!this.#hasControls || this.#drag?.isHeld) return undefined;
    // A second gesture within one frame must start from the zoom that the first one set, so the picture is redrawn
    // first.
    if (this.stale) this.draw();
    return this.#picture?.use((picture) => picture.grip(at?.[0], at?.[1]));
  }

  invalidate(): void {
    this.stale = true;
    this.store('player').requestRedraw();
  }

  draw(draft = false): void {
    const [canvas, { dark, zoom, density }] = [this.#canvas.value, this.store('appearance')];
    this.stale = false;
    if (!canvas || Math.min(this.#size.width, this.#size.height) < MIN_SIZE) return;
    this.#picture?.replace(() =>
      this.source({ ...this.#size, dark, zoom, print: false, footer: false, legend: this.legend, draft }),
    );
    this.#picture?.use((picture) => picture.paint(canvas, density));
    this.heading = this.#picture?.use((picture) => picture.title());
    this.#readout?.refresh();
  }

  /** Updates the description that screen readers give for the picture. */
  summarise(): void {
    this.#picture?.use((picture) => this.#canvas.value?.setAttribute('aria-label', picture.summary()));
  }
}

define('driftlab-figure', Figure);

declare global {
  interface HTMLElementTagNameMap {
    'driftlab-figure': Figure;
  }
}
