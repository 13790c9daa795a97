// This dialog gives the link, its QR code and the embed snippets, with a preview.

import { html, nothing, type TemplateResult } from 'lit';
import { encode } from 'uqr';
import type { Description, Panel, ViewEntry } from '#wasm';
import { Component, define } from '../components/component.js';
import { copyField } from '../components/copy.js';
import { checkbox, labelledSelect } from '../controls/fields.js';
import { offeredSliders } from '../controls/quick-controls.js';
import { FIGURE_TITLES, PANELS } from '../core/panels.js';
import { type Changes, textWithChanges } from '../core/settings.js';
import { publicUrls } from '../core/urls.js';
import { toggleAria } from '../dom/events.js';
import { offlineDownloadLink, THEMES } from './options.js';

const LEVELS = [
  { id: 'full', title: 'All' },
  { id: 'minimal', title: 'Playback and sliders' },
  { id: 'none', title: 'None' },
];
const PANEL_TITLES = { ...FIGURE_TITLES, table: 'Table' };
/** The iframe's height, in CSS pixels, grows with the level of controls so that the pictures keep their space. */
const FRAME_HEIGHTS = { full: 720, minimal: 640, none: 540 };
/** The largest QR code holds this many bytes, at the lowest level of error correction. */
const MAX_QR_BYTES = 2953;
const QUERY_HINT = html`<p class="hint">These leave out the part of this page's address from “?” to “#”, which may be your own key to the site.</p>`;

function escapeAttribute(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('"', '&quot;').replaceAll('<', '&lt;');
}

function qrCode(link: string): TemplateResult {
  const address = new URL(link).href;
  if (address.length > MAX_QR_BYTES) return html`<p class="hint">This link is too long for a QR code.</p>`;
  const { size, data } = encode(address, { ecc: 'L', border: 4 });
  const squares = data.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : '')));
  return html`<button class="qr" aria-pressed="false" @click=${toggleAria('aria-pressed')}>
    <svg viewBox="0 0 ${size} ${size}" role="img" aria-label="QR code of the link" shape-rendering="crispEdges">
      <rect width=${size} height=${size} fill="#fff" /><path d=${squares.join('')} fill="#000" />
    </svg>
    <span>Enlarge for the room</span>
  </button>`;
}

function snippets(link: string, setup: Description): TemplateResult {
  const height = FRAME_HEIGHTS[setup.display.controls];
  // On a reveal.js slide, r-stretch gives a frame the height that is left.
  const frame = `<iframe src="${escapeAttribute(link)}" title="Driftlab" width="100%" height="${height}" style="border:0" class="r-stretch" allow="clipboard-write"></iframe>`;
  // A reader who gets no script, as in an e-book or a feed, sees this in the element's place.
  const fallback = `<a href="${escapeAttribute(link)}">Open this figure in Driftlab</a>`;
  const script = publicUrls?.script;
  const tag =
    script &&
    `<script type="module" src="${escapeAttribute(script)}"></script>\n<drift-lab setup="${escapeAttribute(setup.text)}">${fallback}</drift-lab>`;
  const isLocal = /^(file:|https?:\/\/(localhost|127\.0\.0\.1)[:/])/.test(link);
  return html`${copyField('Link', link, 3)}
    ${isLocal ? html`<p class="hint">This address works only on this computer. To share it, put Driftlab on a web site.</p>` : nothing}
    ${script === null ? html`<p class="hint">This address is part of the app's build, and may change when the app upgrades Driftlab.</p>` : nothing}
    ${copyField('Iframe, for a course site', frame, 2)} ${tag ? copyField('Element, for your own HTML', tag, 2) : nothing}`;
}

function sliderChoice(setup: Description, view: ViewEntry | undefined, set: (changes: Changes) => void): unknown {
  const offered = offeredSliders(setup, view);
  if (setup.display.controls !== 'minimal' || offered.length === 0) return nothing;
  const shown = setup.display.sliders ?? offered;
  const slider = (name: string): TemplateResult =>
    checkbox(name, shown.includes(name), (on) => {
      const next = offered.filter((other) => (other === name ? on : shown.includes(other)));
      set({ sliders: next.length === offered.length ? null : next.join(',') || 'none' });
    });
  return html`<fieldset><legend>Sliders</legend>${offered.map(slider)}</fieldset>`;
}

function options(setup: Description, view: ViewEntry | undefined, set: (changes: Changes) => void): TemplateResult {
  const [{ display }, isLive] = [setup, view?.isStudy === false];
  const panel = (id: Panel): TemplateResult =>
    checkbox(PANEL_TITLES[id], display.panels.includes(id), (on) => {
      const panels = PANELS.filter((other) => (other === id ? on : display.panels.includes(other)));
      set(panels.length > 0 ? { panels: panels.join(',') } : {});
    });
  return html`
    ${labelledSelect('share-controls', 'Controls', LEVELS, display.controls, (controls) => set({ controls }))}
    ${sliderChoice(setup, view, set)}
    ${labelledSelect('share-theme', 'Theme', THEMES, display.theme, (theme) => set({ theme }))}
    ${isLive ? html`<fieldset><legend>Panels</legend>${PANELS.map(panel)}</fieldset>` : nothing}
    ${checkbox('Projector mode', display.projector, (on) => set({ projector: on ? 'on' : null }))}
    ${checkbox('Play on opening', display.autoplay, (on) => set({ autoplay: on ? null : 'off' }))}`;
}

class Share extends Component {
  static override properties = { shared: { state: true } };
  /** The dialog's options change this copy of the setup, so that the page's own run is not disturbed. */
  declare shared: Description | undefined;

  override render(): TemplateResult {
    const session = this.store('session');
    const setup = this.shared ?? session.shared;
    const set = (changes: Changes): void => {
      this.shared = session.with(changes, setup);
    };
    // A study's preview is paused, so it shows the outcomes that the page already has and starts no work of its own.
    const preview = session.view?.isStudy ? textWithChanges(setup, { autoplay: 'off' }) : setup.text;
    const isUnlinked = setup.display.lesson === 'own' && setup.display.lessonText === null;
    if (isUnlinked)
      return html`<p role="alert">This lesson is too long for a link. Download its file, and hand that out.</p>`;
    if (!session.hasLinks)
      return html`${copyField('Setup', setup.text, 3)}
        <p class="hint">This document has no page that opens links. Put the setup after the “#” of any Driftlab page.</p>`;
    return html`<div class="share">
      <div>${snippets(session.link(setup.text), setup)} ${session.hostQuery ? QUERY_HINT : nothing} ${offlineDownloadLink()}</div>
      <div>${options(setup, session.view, set)}</div>
      ${qrCode(session.link(setup.text))}
      <div class="preview"><h3>Preview</h3><div inert><drift-lab setup=${preview}></drift-lab></div></div>
    </div>`;
  }
}

define('driftlab-share', Share);
