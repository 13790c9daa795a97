// This dialog lists the catalogue of methods by family, and shows a card for each.
import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { Card, MethodEntry, Participant } from '#wasm';
import { Component, define } from '../components/component.js';
import { formulaBox, math } from '../components/formula.js';
import { swatch } from '../components/swatch.js';
import { withTooltips } from '../components/term.js';
import { checkbox, inputValue } from '../controls/fields.js';
import { isPicked, pickMethod } from '../controls/methods.js';
import { stepPicture } from './step-picture.js';

function properties(card: Card): [string, boolean | null][] {
  return [
    ['symplectic', card.symplectic],
    ['G-symplectic', card.gSymplectic || null],
    ['symmetric', card.symmetric],
    ['energy-preserving', card.energyPreserving],
    ['A-stable', card.aStable],
  ];
}

/** Splits a text into words, and drops case, accents and punctuation so that a search ignores them. */
function wordsOf(text: string): string[] {
  return (
    text
      .toLowerCase()
      .normalize('NFD')
      .replace(/\p{M}/gu, '')
      .match(/[\p{L}\d]+/gu) ?? []
  );
}

/**
 * Each word of the query must be a prefix of a word that describes the method. A number must match exactly, and after
 * the word "order" it must be the method's order.
 */
function matches({ id, title, usualName, aliases, kinds, family, card }: MethodEntry, query: string): boolean {
  const held = properties(card).flatMap(([name, holds]) => (holds ? name : []));
  const names = [id, title, usualName, ...aliases, ...kinds, family, ...held].join(' ');
  // These prefixes are joined to their words, so that "implicit" does not find semi-implicit Euler, which is explicit
  // here, and "symplectic" does not find G-symplectic methods.
  const words = (text: string): string[] => wordsOf(text.replace(/\b(semi|G)[ -](?=implicit|symplectic)/gi, '$1'));
  const known = words(names);
  const isKnown = (word: string, index: number, asked: string[]): boolean => {
    if (!/^\d+$/.test(word)) return known.some((own) => own.startsWith(word));
    return asked[index - 1] === 'order' ? Number(word) === card.order : known.includes(word);
  };
  return words(query).every(isKnown);
}

/** Such a family gets one row, with an order to choose. */
function differOnlyInOrder(members: MethodEntry[]): boolean {
  const orders = new Set(members.map(({ card }) => card.order));
  return orders.size > 2 && new Set(members.map(({ id }) => id.replace(/\d+/, ''))).size === 1;
}

function methodCard(
  { id, title, usualName, aliases, kinds, card, tex, objection, swatch: lineStyle }: MethodEntry,
  picture: unknown,
): TemplateResult {
  const property = ([name, holds]: [string, boolean | null]): unknown =>
    holds === null
      ? nothing
      : html`<li class=${holds ? 'holds' : 'fails'}>${withTooltips(holds ? name : `not ${name}`)}</li>`;
  return html`<div class="card">
    <h3>${swatch(lineStyle)}${title} <code>${id}</code></h3>
    <p>${usualName}</p>
    <ul class="properties">${[`order ${card.order}`, ...kinds].map((name) => property([name, true]))}${properties(card).map(property)}</ul>
    ${objection ? html`<p class="error">It does not apply here: ${objection}.</p>` : nothing}
    <p>${card.expect}</p>
    ${picture}
    ${formulaBox(math(tex, true))}
    <dl><dt>Cost</dt><dd>${withTooltips(card.cost)}</dd><dt>Source</dt><dd>${card.source}</dd>
      ${aliases.length > 0 ? html`<dt>Also called</dt><dd>${aliases.join(', ')}</dd>` : nothing}</dl>
  </div>`;
}

function modifiedEntry(plain: MethodEntry, { id, title, card, swatch: lineStyle }: Participant): MethodEntry {
  const usualName = `${plain.usualName}, modified. The picture and the formula are those of ${plain.title}.`;
  return { ...plain, id, title, usualName, card, swatch: lineStyle, aliases: [] };
}

class Picker extends Component {
  static override properties = { shown: { state: true }, query: { state: true } };
  /** This is the id of the method whose card is on show. */
  declare shown: string | undefined;
  declare query: string | undefined;
  #catalogue: MethodEntry[] | undefined;

  override render(): TemplateResult {
    const [editor, { setup }] = [this.use('editor'), this.use('session')];
    this.#catalogue ??= this.store('supervisor').call((engine) => engine.methods(setup.text));
    const [catalogue, shown] = [this.#catalogue ?? [], this.shown ?? setup.methods[0]?.id];
    // A row's link opens the card of the method as it runs there, with its modifier.
    const modified = editor.knownMethods.get(shown ?? '')?.find(({ id, plain }) => id !== plain.id);
    const listed = modified?.plain.id ?? shown;
    const entry = ({ id, objection }: MethodEntry, label: TemplateResult): TemplateResult => {
      const show = (): void => {
        if (id !== listed) this.shown = id;
      };
      return html`<li class="${id === listed ? 'shown' : ''} ${objection ? 'barred' : ''}" @focusin=${show} @pointermove=${show}>
        ${checkbox(label, isPicked(setup, id), (on) => pickMethod(editor, setup, id, on))}
      </li>`;
    };
    const byName = (method: MethodEntry): TemplateResult =>
      entry(method, html`${method.title} <small>${method.usualName}</small>`);
    const byOrder = (method: MethodEntry): TemplateResult =>
      entry(
        method,
        html`<span class="unseen">${method.title} ${method.usualName}</span><span aria-hidden="true">${method.card.order}</span>`,
      );
    const search = (event: Event): void => {
      this.query = inputValue(event);
    };
    const found = catalogue.filter((method) => matches(method, this.query ?? ''));
    const family = (name: string): TemplateResult => {
      const members = found.filter((method) => method.family === name);
      return differOnlyInOrder(members)
        ? html`<div class="orders" role="group" aria-label=${name}><span>${name} <small>order</small></span><ul>${members.map(byOrder)}</ul></div>`
        : html`<fieldset><legend>${name}</legend><ul>${members.map(byName)}</ul></fieldset>`;
    };
    const [plain, error] = [catalogue.find(({ id }) => id === listed), editor.errorAt('methods')];
    const card = plain && modified ? modifiedEntry(plain, modified) : plain;
    const { dark } = this.use('appearance');
    const picture = (): unknown =>
      plain && this.store('supervisor').call((engine) => stepPicture(engine, setup, plain.id, dark));
    return html`<div class="picker">
      <div class="families">
        <input type="text" aria-label="Filter the methods" placeholder="Filter: leapfrog, explicit, order 4…" @input=${search}>
        ${[...new Set(found.map((method) => method.family))].map(family)}
        ${found.length === 0 ? html`<p>No method matches. Under “your method” you can type an update rule or a Butcher tableau. Multistep methods are not supported.</p>` : nothing}
      </div>
      <div class="aside">${error ? html`<p class="error" role="alert">${error.message}</p>` : nothing}
        ${card ? methodCard(card, guard([listed, setup.text, dark], picture)) : nothing}</div>
    </div>`;
  }
}

define('driftlab-picker', Picker);
