// This component is the box for the user's own method. It takes a tableau, a splitting or an update rule.
import { html, nothing, type TemplateResult } from 'lit';
import type { Card, RuleComparison, SetupError } from '#wasm';
import { Component, define } from '../components/component.js';
import { type Changes, OWN_METHOD_KEYS, setting, withoutKeys } from '../core/settings.js';
import { OWN_METHOD_FIELD } from '../state/editor.js';
import { EXAMPLE_METHODS } from './example-methods.js';
import { labelledSelect, textField } from './fields.js';

/** The box grows with its text between these numbers of rows, and then scrolls. */
const ROWS = { least: 4, most: 20 };
/** About this many characters fit on one line of the box. */
const ROW_LENGTH = 28;
/** Rust checks the order of the user's method only up to this, so its true order may be higher. */
const MAX_CHECKED_ORDER = 8;

function propertySummary({ order, symplectic, symmetric, digits }: Card): string {
  const not = (holds: boolean): string => (holds ? '' : 'not ');
  const qualification = digits === null ? '' : `, to the ${digits} digits given`;
  return `Order ${order}${order === MAX_CHECKED_ORDER ? ' or more' : ''}, ${not(symplectic)}symplectic, ${not(symmetric)}symmetric${qualification}.`;
}

class OwnMethod extends Component {
  #comparedId = '';
  #shownError: SetupError | undefined;

  #changes(text: string): Changes {
    const key = this.store('supervisor').call((engine) => engine.ownMethodKey(text));
    return { ...withoutKeys(OWN_METHOD_KEYS), [key ?? OWN_METHOD_FIELD]: text };
  }

  #comparison(comparisons: RuleComparison[]): TemplateResult {
    const choose = (id: string): void => {
      this.#comparedId = id;
      this.requestUpdate();
    };
    const choices = [{ id: '', title: 'Choose a method' }, ...comparisons];
    return html`${labelledSelect('compare-with', 'Compare with', choices, this.#comparedId, choose)}
      <p class="hint" role="status">${comparisons.find(({ id }) => id === this.#comparedId)?.finding}</p>`;
  }

  #findings(card: Card): TemplateResult {
    const { setup } = this.store('session');
    const comparisons = this.store('supervisor').call((engine) => engine.ruleComparisons(setup.text)) ?? [];
    return html`<p class="hint" role="status">
        <span>${propertySummary(card)}</span> ${card.cost}.
        ${card.sameAs === null ? nothing : html`It takes the same steps as <code>${card.sameAs}</code>.`} ${card.advice}
      </p>
      ${comparisons.length > 0 ? this.#comparison(comparisons) : nothing}`;
  }

  /** The box lies low in the sidebar, where a new error would go unseen while the last good method runs on. */
  override updated(): void {
    const error = this.store('editor').errorAt(OWN_METHOD_FIELD);
    if (error && error !== this.#shownError) this.querySelector('.error')?.scrollIntoView({ block: 'nearest' });
    this.#shownError = error;
  }

  override render(): TemplateResult {
    const [editor, { setup }] = [this.use('editor'), this.use('session')];
    const card = setup.methods.find(({ pasted }) => pasted)?.plain.card;
    const text = OWN_METHOD_KEYS.map((key) => setting(setup, key) ?? '').join('');
    const lines = (editor.drafts.get(OWN_METHOD_FIELD) ?? text).split('\n');
    const needed = lines.reduce((rows, line) => rows + Math.ceil((line.length + 1) / ROW_LENGTH), 0);
    const rows = Math.min(Math.max(needed, ROWS.least), ROWS.most);
    const changes = (typed: string): Changes => this.#changes(typed);
    const starter = ([name, example]: [string, string]): TemplateResult =>
      html`<button @click=${() => editor.edit(OWN_METHOD_FIELD, changes(example), example)}>${name}</button>`;
    return html`
      ${textField(editor, { id: OWN_METHOD_FIELD, label: 'Update rule, Butcher tableau or splitting', text, rows, changes }, 'stacked')}
      ${card && !editor.errorAt(OWN_METHOD_FIELD) ? this.#findings(card) : nothing}
      ${editor.errorAt(OWN_METHOD_FIELD) ? html`<p class="hint">The pictures still show the last method that could be read.</p>` : nothing}
      <div class="presets" role="group" aria-label="Starters for your method">${Object.entries(EXAMPLE_METHODS).map(starter)}</div>`;
  }
}

define('driftlab-own-method', OwnMethod);
