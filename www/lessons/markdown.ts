// This file renders Markdown as Lit templates. No text is ever parsed as HTML, so a lesson from anyone is safe to open.
import { html, nothing, type TemplateResult } from 'lit';
import type { MarkedToken, Token, Tokens } from 'marked';
import { formulaBox, math } from '../components/formula.js';
import { isSetup } from './parse.js';

/** The caller renders these parts, which have a special meaning in a lesson. */
export interface Blocks {
  setup(text: string): unknown;
  prediction(list: Tokens.List): unknown;
  link(setup: string, words: unknown): unknown;
  claim(token: Token, words: unknown): unknown;
}

/**
 * Renders a claim, which is a word or number that the tests check. A number such as `5.3e-3` is set with a power of
 * ten.
 */
function claim(text: string): TemplateResult {
  const [, words, digits, power] = /^(\D*)([\d.]+)e(-?\d+)$/.exec(text) ?? [];
  if (!power) return html`${text}`;
  return html`${words}<span class="whole">${digits === '1' ? '' : `${digits}×`}10<sup>${power.replace('-', '−')}</sup></span>`;
}

export function content(tokens: Token[], blocks: Blocks): unknown[] {
  const inner = (children: Token[] | undefined): unknown[] => content(children ?? [], blocks);
  const one = (token: MarkedToken): unknown => {
    switch (token.type) {
      case 'heading':
        return token.depth === 1 ? html`<h2>${inner(token.tokens)}</h2>` : html`<h3>${inner(token.tokens)}</h3>`;
      case 'paragraph':
        return html`<p>${inner(token.tokens)}</p>`;
      case 'blockquote':
        return html`<blockquote>${inner(token.tokens)}</blockquote>`;
      case 'list': {
        const items = token.items.map((item) => html`<li>${inner(item.tokens)}</li>`);
        if (token.items.every(({ task }) => task)) return blocks.prediction(token);
        return token.ordered ? html`<ol>${items}</ol>` : html`<ul>${items}</ul>`;
      }
      case 'code':
        return isSetup(token) ? blocks.setup(token.text) : html`<pre>${(token as Tokens.Code).text}</pre>`;
      case 'codespan':
        return html`<code>${token.text}</code>`;
      case 'strong':
        return html`<strong>${inner(token.tokens)}</strong>`;
      case 'em':
        return html`<em>${inner(token.tokens)}</em>`;
      case 'link':
        if (token.href.startsWith('claim:')) return blocks.claim(token, claim(token.text));
        if (/^#.+=/.test(token.href)) return blocks.link(token.href.slice(1), inner(token.tokens));
        if (!/^https?:\/\//.test(token.href)) return token.raw;
        return html`<a href=${token.href} target="_blank" rel="noopener">${inner(token.tokens)}</a>`;
      case 'text':
        return token.tokens ? inner(token.tokens) : token.text;
      case 'escape':
        return token.text;
      case 'space':
      case 'checkbox':
        return nothing;
      default:
        return token.raw;
    }
  };
  return tokens.map((token) => {
    if (token.type !== 'math') return one(token as MarkedToken);
    return token.display ? formulaBox(math(token.text, true)) : math(token.text, false);
  });
}

const NO_BLOCKS: Blocks = {
  setup: () => nothing,
  prediction: () => nothing,
  link: (_, words) => words,
  claim: (_, words) => words,
};

/** Renders the content of the first heading or paragraph. */
export function first(tokens: MarkedToken[], type: 'heading' | 'paragraph'): unknown[] {
  const found = tokens.find((token): token is Tokens.Heading | Tokens.Paragraph => token.type === type);
  return content(found?.tokens ?? [], NO_BLOCKS);
}
