// The header has the views, undo and sharing. In a narrow element most of it moves into one menu.

import { html, nothing, type TemplateResult } from 'lit';
import type { ViewEntry } from '#wasm';
import { Component, define } from '../components/component.js';
import { icon } from '../components/icon.js';
import { lessonLink, setupLink } from '../components/link.js';
import { standIn, viewLink } from '../state/openings.js';
import { focusView } from './focus.js';
import { menu } from './menu.js';

const ARROWS = { Undo: 'M6 3L2 7l4 4M2 7h8a3.5 3.5 0 010 7H8', Redo: 'M10 3l4 4-4 4M14 7H6a3.5 3.5 0 000 7h2' };

function arrowButton(name: keyof typeof ARROWS, isPossible: boolean, act: () => void): TemplateResult {
  return html`<button class="icon drawn" aria-label=${name} title=${name} aria-disabled=${!isPossible} @click=${act}>
    ${icon(ARROWS[name])}
  </button>`;
}

class Header extends Component {
  override render(): TemplateResult {
    const [session, appearance, undoHistory, dialogs] = [
      this.use('session'),
      this.use('appearance'),
      this.use('undoHistory'),
      this.store('dialogs'),
    ];
    const { isPage, view, views } = session;
    const tab = (entry: ViewEntry, content: unknown = entry.title): TemplateResult =>
      setupLink(session, viewLink(session.setup, entry), content, entry === view);
    const studyLink = (entry: ViewEntry): TemplateResult => {
      const other = standIn(session.setup, entry);
      return tab(
        entry,
        html`${entry.title} <small>${entry.question}${other ? ` (Opens on: ${other.title})` : ''}</small>`,
      );
    };
    // A view with no controls, such as the paper, does not depend on the setup. It gets its own tab outside the Studies
    // menu.
    const studies = views.filter(({ isStudy, controls }) => isStudy && controls.length > 0);
    const [first, ...documents] = views.filter((entry) => !studies.includes(entry)).map((entry) => tab(entry));
    const isGallery = session.setup.display.lesson === 'index';
    const gallery = [
      lessonLink(session, 'index', 'Gallery', isGallery),
      lessonLink(session, 'course', 'Lessons', !view && !isGallery),
    ];
    const share = (): void => dialogs.open({ kind: 'share' });
    const manual = html`<button class="plain" @click=${() => dialogs.open({ kind: 'manual' })}>Manual</button>`;
    const options = html`<button @click=${() => dialogs.open({ kind: 'options' })}>Options</button>`;
    const arrows = [
      arrowButton('Undo', undoHistory.canUndo, () => undoHistory.undo()),
      arrowButton('Redo', undoHistory.canRedo, () => undoHistory.redo()),
    ];
    const study = studies.find((entry) => entry === view);
    const settings =
      appearance.collapsesSettings && view?.controls.length
        ? html`<button aria-expanded=${appearance.showsSettings} @click=${() => appearance.toggleSettings()}>Settings</button>`
        : nothing;
    const tabs = appearance.isNarrow
      ? menu('Menu', [
          first,
          gallery,
          studies.map(studyLink),
          documents,
          manual,
          html`<div class="buttons">${arrows} ${options}</div>`,
        ])
      : [
          first,
          gallery,
          menu(study?.title ?? 'Studies', studies.map(studyLink), study !== undefined),
          documents,
          manual,
        ];
    return html`<div class="header" role=${isPage ? 'banner' : nothing}>
      ${isPage ? html`<h1 class="brand">Driftlab</h1>` : html`<span class="brand">Driftlab</span>`}
      ${isPage ? html`<p class="purpose">See how time integrators go wrong, and which ones hold.</p>` : nothing}
      <button class="skip" @click=${() => focusView(this.getRootNode() as ParentNode)}>Skip to ${view?.isStudy === false ? 'Play' : 'the contents'}</button>
      <div class="tabs" role=${isPage ? 'navigation' : 'group'} aria-label="Views">${tabs}</div>
      <div class="actions">
        ${settings} ${appearance.isNarrow ? nothing : arrows}
        <button class="primary" @click=${share}>Share</button>
        ${appearance.isNarrow ? nothing : options}
      </div>
    </div>`;
  }
}

define('driftlab-header', Header);
