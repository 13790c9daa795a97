// This file renders the buttons at the top right of a figure.

import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { icon } from '../components/icon.js';
import type { FigureFraming, Scale } from './framing.js';
import { ZOOM_STEP } from './gestures.js';

/** Each icon is an SVG path in a 16 by 16 square. */
const ICONS = {
  home: 'M2 8l6-5.5L14 8M4 7v6.5h8V7',
  menu: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  shrink: 'M6 2.5V6H2.5M13.5 6H10V2.5M10 13.5V10h3.5M2.5 10H6v3.5',
};

const SCALE_NAMES: Record<Scale, string> = {
  'linear-x': 'Linear horizontal axis',
  'linear-y': 'Linear vertical axis',
  signed: 'Show the sign',
};

export interface Tools {
  name: string;
  framing: FigureFraming;
  /** These are the axis scales that the figure offers. */
  scales: Scale[];
  /** This is true while the figure's menu is open. */
  isOpen: boolean;
  setOpen(isOpen: boolean): void;
  magnify(factor: number): void;
  reset(): void;
  enlarge(): void;
  openData(): void;
}

function panel({ framing, scales, magnify, openData, enlarge }: Tools): TemplateResult {
  const choice = (scale: Scale): TemplateResult =>
    html`<label><input type="checkbox" .checked=${live(framing.scales.includes(scale))}
      @change=${() => framing.toggleScale(scale)}>${SCALE_NAMES[scale]}</label>`;
  return html`<div class="axes" tabindex="-1">
    <button @click=${openData}>Data and export</button>
    ${framing.isFocused ? nothing : html`<button @click=${enlarge}>Fill the window</button>`}
    <div>
      <button @click=${() => magnify(ZOOM_STEP)}>Zoom in</button>
      <button @click=${() => magnify(1 / ZOOM_STEP)}>Zoom out</button>
    </div>
    ${scales.map(choice)}
    <p class="hint">Drag, pinch or Ctrl + wheel. Keys: + − 0 and Shift + arrows.</p>
  </div>`;
}

export function figureTools(tools: Tools): TemplateResult {
  const { name, framing, isOpen, setOpen } = tools;
  const button = (tool: keyof typeof ICONS, label: string, act: () => void, isExpanded?: boolean): TemplateResult =>
    html`<button class="tool" title=${label} aria-label="${label}: ${name}" aria-expanded=${isExpanded ?? nothing}
      @click=${act}>${icon(ICONS[tool])}</button>`;
  const leave = ({ currentTarget, relatedTarget }: FocusEvent): void => {
    if (isOpen && !(currentTarget as HTMLElement).contains(relatedTarget as Node | null)) setOpen(false);
  };
  return html`<div class="figure-tools" @focusout=${leave}>
    ${framing.isZoomed || framing.isTurned ? button('home', framing.isTurned ? 'Reset view' : 'Reset zoom', tools.reset) : nothing}
    ${framing.isFocused ? button('shrink', 'Back to all panels', () => framing.toggleFocus()) : nothing}
    ${button('menu', 'Export, zoom and axes', () => setOpen(!isOpen), isOpen)}
    ${isOpen ? panel(tools) : nothing}
  </div>`;
}
