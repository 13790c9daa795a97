import { html, type TemplateResult } from 'lit-html';
import type { Swatch } from '../core/types.js';
import type { Lab } from '../lab/lab.js';

/** A sample of a method's line. */
export function swatch(lab: Lab, { light, dark, dash }: Swatch): TemplateResult {
  return html`<svg class="swatch" viewBox="0 0 26 8" aria-hidden="true">
    <path d="M0 4H26" stroke=${lab.look.dark ? dark : light} stroke-width="2.5" stroke-dasharray=${dash.join(' ') || 'none'} />
  </svg>`;
}
