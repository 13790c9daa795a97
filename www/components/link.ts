import { html, nothing, type TemplateResult } from 'lit';
import { type Changes, textWithChanges } from '../core/settings.js';
import type { Session } from '../state/session.js';

/**
 * Renders a link to a setup, or to changes of the present one. A plain click opens it in place, and it has a real
 * `href` so that it can also be opened in a new tab.
 */
export function setupLink(
  session: Session,
  target: string | Changes,
  content: unknown,
  current = false,
): TemplateResult {
  const text = typeof target === 'string' ? target : textWithChanges(session.setup, target);
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    session.follow(text);
  };
  return html`<a href=${session.ownLink(text)} aria-current=${current ? 'page' : nothing} @click=${follow}>${content}</a>`;
}

/** Renders a link to a lesson, or to one of the lists. It drops the text of any lesson of the user's own. */
export function lessonLink(session: Session, lesson: string, content: unknown, current = false): TemplateResult {
  return setupLink(session, { lesson, 'lesson-text': null }, content, current);
}
