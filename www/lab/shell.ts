// The shell lays out the element: its header, messages, controls and view.

import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Activity } from '../state/activities.js';
import '../controls/quick-controls.js';
import '../controls/sidebar.js';
import '../dialogs/dialog.js';
import '../views/live.js';
import { Component, define } from '../components/component.js';
import './header.js';
import './messages.js';

const VIEWS: Record<Activity['kind'], (activity: Activity) => TemplateResult> = {
  live: (run) => html`<driftlab-live .run=${run}></driftlab-live>`,
  study: (run) => html`<driftlab-study .run=${run}></driftlab-study>`,
  step: (run) => html`<driftlab-step .run=${run}></driftlab-step>`,
  lesson: (lessonState) => html`<driftlab-lesson .lessonState=${lessonState}></driftlab-lesson>`,
};

class Shell extends Component {
  override render(): TemplateResult {
    const [{ view, isPage, setup }, { controls, dark, projector, isNarrow, isShort, showsSettings }] = [
      this.use('session'),
      this.use('appearance'),
    ];
    const { activity, isLoading } = this.use('activities');
    if (isPage)
      document.title = `${view?.title ?? (setup.display.lesson === 'index' ? 'Gallery' : 'Lessons')} · Driftlab`;
    const classes = [
      'lab',
      dark ? 'dark' : 'light',
      projector && 'projector',
      isNarrow && 'slim',
      isShort && 'low',
      `controls-${controls}`,
    ];
    const empty = html`<div class="view">${isLoading ? html`<p class="waiting" role="status">Loading…</p>` : nothing}</div>`;
    return html`<div class=${classes.filter(Boolean).join(' ')}>
      ${controls === 'full' ? html`<driftlab-header></driftlab-header>` : nothing}
      <div class="content" role=${isPage ? 'main' : nothing}>
        ${isPage && controls !== 'full' ? html`<h1 class="unseen">Driftlab</h1>` : nothing}
        <driftlab-messages></driftlab-messages>
        <div class="body">
          ${controls === 'full' && view?.controls.length && showsSettings ? html`<driftlab-sidebar></driftlab-sidebar>` : nothing}
          ${activity ? keyed(activity, VIEWS[activity.kind](activity)) : empty}
        </div>
        ${controls === 'minimal' ? html`<driftlab-quick-controls></driftlab-quick-controls>` : nothing}
      </div>
      <driftlab-dialog></driftlab-dialog>
    </div>`;
  }
}

define('driftlab-shell', Shell);
