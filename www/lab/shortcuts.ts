// Keyboard shortcuts. An embedded element hears keys only while it has the focus.
import { openDialog } from '../dialogs/open.js';
import { VIEWS, viewText } from './header.js';
import type { Lab } from './lab.js';

interface Shortcut {
  keys: string[];
  label: string;
  meaning: string;
  /** Whether it belongs to the full controls alone. */
  full?: boolean;
  act(lab: Lab, key: string): void;
}

export const SHORTCUTS: Shortcut[] = [
  { keys: [' ', 'k'], label: 'Space or K', meaning: 'Play or pause', act: (lab) => lab.view?.toggle?.() },
  { keys: ['.'], label: 'Full stop', meaning: 'Take one step', act: (lab) => lab.view?.step?.() },
  { keys: ['r'], label: 'R', meaning: 'Go back to the start', act: (lab) => lab.reset() },
  {
    keys: ['1', '2', '3', '4', '5', '6'],
    label: '1 to 6',
    meaning: 'Change the view',
    full: true,
    act: (lab, key) => lab.follow(viewText(lab, VIEWS[Number(key) - 1]?.id ?? 'live')),
  },
  { keys: ['m'], label: 'M', meaning: 'Choose methods', full: true, act: (lab) => openDialog(lab, 'picker') },
  { keys: ['s'], label: 'S', meaning: 'Share', full: true, act: (lab) => openDialog(lab, 'share') },
  {
    keys: ['p'],
    label: 'P',
    meaning: 'Projector mode',
    full: true,
    act: (lab) => lab.editor.edit('projector', { projector: lab.setup.display.projector ? null : 'on' }),
  },
  { keys: ['?'], label: '?', meaning: 'Show this list', full: true, act: (lab) => openDialog(lab, 'options') },
];

export function handleShortcut(lab: Lab, event: KeyboardEvent): void {
  const key = event.key.toLowerCase();
  const shortcut = SHORTCUTS.find(({ keys, full }) => keys.includes(key) && (!full || lab.controls === 'full'));
  const [target] = event.composedPath();
  // The space bar presses buttons, and scrolls the views that are pages of text.
  const owners = key === ' ' ? 'input:not([type=range]), button, summary, .document, .document *' : 'input[type=text]';
  const isTaken = target instanceof Element && target.matches(`${owners}, textarea, select`);
  const isModified = event.ctrlKey || event.metaKey || event.altKey;
  if (!shortcut || isTaken || isModified || event.defaultPrevented || lab.dialog.node.open) return;
  event.preventDefault();
  shortcut.act(lab, key);
}
