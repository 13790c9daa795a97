import { html, nothing, type TemplateResult } from 'lit-html';
import { type Changes, changedText } from '../core/settings.js';
import type { Lab } from '../lab/lab.js';

/** A real link to a setup, or to changes of the present one. A plain click opens it in place. */
export function setupLink(lab: Lab, target: string | Changes, content: unknown, current = false): TemplateResult {
  const text = typeof target === 'string' ? target : changedText(lab.setup, target);
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    lab.follow(text);
  };
  return html`<a href=${lab.link(text)} aria-current=${current ? 'page' : nothing} @click=${follow}>${content}</a>`;
}
