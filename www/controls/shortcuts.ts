// These are the keyboard shortcuts. An embedded element receives keys only while it has the focus.
import { viewLink } from '../state/openings.js';
import type { Stores } from '../state/stores.js';

interface Shortcut {
  keys: string[];
  label: string;
  meaning: string;
  /** If this is true, the shortcut works only with `controls=full`. */
  full?: boolean;
  /** If this is given, the shortcut works only in that view. */
  view?: string;
  act(stores: Stores, key: string): void;
}

export const SHORTCUTS: Shortcut[] = [
  {
    keys: [' ', 'k'],
    label: 'Space or K',
    meaning: 'Play or pause',
    act: ({ activities }) => activities.activity?.toggle?.(),
  },
  { keys: ['.'], label: 'Full stop', meaning: 'Take one step', act: ({ activities }) => activities.activity?.step?.() },
  {
    keys: ['arrowleft', 'arrowright'],
    label: '← and →',
    meaning: 'Go through the moves inside a step',
    view: 'step',
    act: ({ activities: { activity } }, key) => (key === 'arrowleft' ? activity?.stepBack?.() : activity?.step?.()),
  },
  { keys: ['r'], label: 'R', meaning: 'Go back to the start', act: ({ activities }) => activities.reset() },
  {
    keys: ['1', '2', '3', '4', '5', '6', '7', '8', '9'],
    label: '1, 2, 3…',
    meaning: 'Change the view',
    full: true,
    act: ({ session }, key) => {
      const view = session.views[Number(key) - 1];
      if (view) session.follow(viewLink(session.setup, view));
    },
  },
  {
    keys: ['m'],
    label: 'M',
    meaning: 'Choose methods',
    full: true,
    act: ({ dialogs }) => dialogs.open({ kind: 'picker' }),
  },
  { keys: ['s'], label: 'S', meaning: 'Share', full: true, act: ({ dialogs }) => dialogs.open({ kind: 'share' }) },
  {
    keys: ['p'],
    label: 'P',
    meaning: 'Projector mode',
    full: true,
    act: ({ editor, session }) =>
      editor.edit('projector', { projector: session.setup.display.projector ? null : 'on' }),
  },
  {
    keys: ['?'],
    label: '?',
    meaning: 'Show this list',
    full: true,
    act: ({ dialogs }) => dialogs.open({ kind: 'options' }),
  },
];

/** Returns whether the key was taken as undo or redo. A text field keeps the browser's own undo. */
function handleUndo({ undoHistory, appearance, dialogs }: Stores, event: KeyboardEvent, key: string): boolean {
  const [target] = event.composedPath();
  const isTyping = target instanceof Element && target.matches('input[type=text], textarea');
  const isCtrlShortcut = (event.ctrlKey || event.metaKey) && !event.altKey && ['z', 'y'].includes(key);
  if (!isCtrlShortcut || isTyping || event.defaultPrevented || appearance.controls === 'none' || dialogs.current)
    return false;
  event.preventDefault();
  if (key === 'z' && !event.shiftKey) undoHistory.undo();
  else undoHistory.redo();
  return true;
}

/** Returns a selector for the nodes that have their own use for a key, so that it is no shortcut there. */
function ownersOf(key: string): string {
  if (key === ' ') return 'input:not([type=range]), button, summary, .document, .document *';
  return key.startsWith('arrow')
    ? 'input:not([type=checkbox]), .table .scroller, .formula, .equations'
    : 'input[type=text]';
}

export function handleShortcut(stores: Stores, event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  if (handleUndo(stores, event, key)) return;
  const shortcut = SHORTCUTS.find(
    ({ keys, full, view }) =>
      keys.includes(key) &&
      (!full || stores.appearance.controls === 'full') &&
      (!view || view === stores.session.view?.id),
  );
  const [target] = event.composedPath();
  const isTaken = target instanceof Element && target.matches(`${ownersOf(key)}, textarea, select`);
  const isModified = event.ctrlKey || event.metaKey || event.altKey;
  if (!shortcut || isTaken || isModified || event.defaultPrevented || stores.dialogs.current) return;
  event.preventDefault();
  shortcut.act(stores, key);
}
