// This file reads a lesson's Markdown, also as a word processor leaves it. It is plain JavaScript, because the tests
// import it uncompiled.
import { Marked } from 'marked';

/** @typedef {import('marked').MarkedToken} Token */

/** Splitting at this leaves the fenced blocks at the odd places. Nothing inside them is changed. */
const FENCED = /(^ *```[\s\S]*?^ *```)/m;
/** These are the bullets that Word writes. The last is the one of its Symbol font. */
const WORD_BULLET = /^[ \t]*(?:[•·▪◦‣–—\uf0b7]|o(?=\t))[ \t]+/gm;
const OPTION = /^[ \t]*(?:[-*+][ \t]*)?(?:\[ ?([xX]?) ?\](?=[ \t])|☐|([☒☑]))[ \t]*/gm;
/** Word puts no empty line between paragraphs, so Markdown would add this line to the bulleted one before it. */
const AFTER_WORD_LIST = /^([ \t]*(?:[•·▪◦‣–—\uf0b7☐☒☑]|o\t).*\n)(?![ \t]*(?:[•·▪◦‣–—\uf0b7☐☒☑]|o\t))/gm;
/** A price is a dollar sign and a digit, where the next such sign could not end a formula. */
const PRICE = /\$(?=\d[^$\\^_]*(?:\s\$|\$\d))/;
const FORMULA = /\$\$[^$]+\$\$|\$(?:[^$\n]|\n(?!\s*\n))+\$/;
const DOLLARS = new RegExp(`\`[^\`\\n]*\`|\\\\\\$|(${PRICE.source})|(${FORMULA.source})`, 'g');

/** @param {string} prose */
function normalised(prose) {
  return (
    prose
      // A formula's second line may begin with a sign, which Markdown would take for a bullet.
      .replace(DOLLARS, (found, price, formula) => (price ? '\\$' : (formula?.replaceAll('\n', ' ') ?? found)))
      .replace(/^[^\p{L}\d\n]*[xX]?[^\p{L}\d\n]*/gmu, (start) => start.replaceAll('\u00a0', ' '))
      .replace(AFTER_WORD_LIST, '$1\n')
      .replace(WORD_BULLET, '- ')
      .replace(OPTION, (_, cross, tick) => (cross || tick ? '- [x] ' : '- [ ] '))
      .replace(/\(claim:[^)]*\)/g, (claim) => claim.replace(/[‘’“”]/g, "'"))
  );
}

/** @type {import('marked').TokenizerExtension} */
const dollars = {
  name: 'math',
  level: 'inline',
  start: (source) => source.indexOf('$'),
  tokenizer(source) {
    const [raw, fence, text] = /^(\$\$?)([^$]+)\1(?<!\\\$)/.exec(source) ?? [];
    return raw ? { type: 'math', raw, text, display: fence === '$$' } : undefined;
  },
};

/** @param {string} markdown */
export function parse(markdown) {
  const pieces = markdown
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .split(FENCED);
  const text = pieces.map((piece, place) => (place % 2 === 0 ? normalised(piece) : piece)).join('');
  return /** @type {Token[]} */ (new Marked({ extensions: [dollars] }).lexer(text));
}

/** @param {Token} token @returns {token is import('marked').Tokens.List} */
export function isPrediction(token) {
  return token.type === 'list' && token.items.every(({ task }) => task);
}

/** @param {Token} token @returns {token is import('marked').Tokens.Code} */
export function isSetup(token) {
  return token.type === 'code' && token.lang?.trim().toLowerCase() === 'setup';
}

/** Says what in a lesson will not work as its author meant. @param {Token[]} tokens */
export function markupFaults(tokens) {
  return tokens.flatMap((token) => {
    if (token.type === 'paragraph' && /^\W*setup\n.*=/i.test(token.raw))
      return 'A setup block begins with ```setup and ends with ```, each on a line of its own.';
    if (token.type !== 'list' || !token.items.some(({ task }) => task)) return [];
    const plain = token.items.find(({ task }) => !task);
    if (plain) return `“${plain.text}” has no [ ] before it, so its list is not read as a prediction.`;
    const rightAnswers = token.items.filter(({ checked }) => checked).length;
    return rightAnswers === 1 ? [] : `A prediction needs one right answer, marked [x], and one has ${rightAnswers}.`;
  });
}
