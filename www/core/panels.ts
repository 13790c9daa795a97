// These are the panels of the live view, which the key `panels` chooses from.
import type { Description, Panel } from '#wasm';
import { setting } from './settings.js';

export const PANELS: Panel[] = ['scene', 'error', 'energy', 'table'];

export const FIGURE_TITLES = { scene: 'Scene', error: 'Upper chart', energy: 'Energy error' };

/**
 * If there is no global error to plot, the upper chart gives its space to the energy error, unless the link names that
 * chart. If there is no energy, it is the other way round.
 */
export function wantedPanels(setup: Description): Panel[] {
  const { panels, chart, focus } = setup.display;
  const hasError = setup.hasClosedForm || setup.hasReference;
  const isEmpty = chart === 'global' && !hasError && !setting(setup, 'chart') && panels.includes('energy');
  const unwanted = setup.hasEnergy ? isEmpty && 'error' : 'energy';
  // A link that asks only for an energy that is not there gets the global error in its place.
  const isAsked = (panel: Panel): boolean =>
    panels.includes(panel) || (panel === 'error' && unwanted === 'energy' && panels.includes('energy'));
  const wanted = PANELS.filter((panel) => isAsked(panel) && panel !== unwanted);
  return wanted.some((panel) => panel === focus) ? wanted.filter((panel) => panel === focus) : wanted;
}
