// This is the row of sliders under an embed with minimal controls.
import { html, nothing, type TemplateResult } from 'lit';
import type { Description, ViewEntry } from '#wasm';
import { Component, define } from '../components/component.js';
import { textWithChanges } from '../core/settings.js';
import { energySlider } from './portrait.js';
import { parameterSliders } from './problem.js';
import { stepSlider } from './steps.js';

/** Returns the names that the key `sliders` can choose from. */
export function offeredSliders(setup: Description, view: ViewEntry | undefined): string[] {
  return [
    ...(view?.controls.includes('problem') ? ['h', ...setup.parameters.map(({ key }) => key)] : []),
    ...(view?.controls.includes('portrait') && setup.portrait?.energies ? ['energy'] : []),
  ];
}

class QuickControls extends Component {
  override render(): TemplateResult {
    const [editor, session] = [this.use('editor'), this.use('session')];
    const { setup, view } = session;
    const shown = offeredSliders(setup, view).filter((name) => setup.display.sliders?.includes(name) ?? true);
    const fullPageLink = session.ownLink(textWithChanges(setup, { controls: null, panels: null, projector: null }));
    const link = html`<a class="whole-page" href=${fullPageLink} target="_blank" rel="noopener" aria-label="Open in Driftlab" title="Open in Driftlab">
        <span class="wide-only">Open in Driftlab</span> ↗
      </a>`;
    return html`<div class="quick">
      <div class="dials">
        ${shown.includes('h') ? stepSlider(editor, setup) : nothing}
        ${parameterSliders(editor, setup, (key) => shown.includes(key))}
        ${shown.includes('energy') ? energySlider(editor, setup) : nothing}
      </div>
      ${session.hasLinks ? link : nothing}
    </div>`;
  }
}

define('driftlab-quick-controls', QuickControls);
