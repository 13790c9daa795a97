// A lesson opens alike however an editor has saved it, or says why not.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { walkTokens } from 'marked';
import { decode } from '../../www/lessons/decode.js';
import { isPrediction, isSetup, markupFaults, parse } from '../../www/lessons/parse.js';
import { readSetupBlock } from '../../www/lessons/setup-block.js';

function formulas(markdown) {
  const found = [];
  walkTokens(parse(markdown), (token) => token.type === 'math' && found.push(token.text));
  return found;
}

test('each encoding that Windows saves gives the same text', () => {
  const text = '# Hénon\r\n\r\nStörmer at 20 °C';
  const little = Buffer.from(text, 'utf16le');
  const marked = Buffer.from(`\ufeff${text}`, 'utf16le');
  const files = [Buffer.from(text), Buffer.from(`\ufeff${text}`), Buffer.from(text, 'latin1'), little, marked];
  for (const bytes of [...files, Buffer.from(little).swap16(), Buffer.from(marked).swap16()])
    assert.equal(decode(bytes), text);
  for (const start of ['PK\x03\x04', '{\\rtf1', '\0\0\0\0'])
    assert.throws(() => decode(Buffer.from(start)), /Plain Text/);
});

test('a prediction survives any bullet, and does not swallow the paragraph after it', () => {
  for (const options of [
    '•\t[ ] No\r\n•\t[X] Yes\r\n',
    '\uf0b7 [] No\r\uf0b7 [x] Yes\r',
    'o\t[ ] No\no\t[ x ] Yes\n',
    '☐ No\n☒ Yes\n',
    '–\u00a0[\u00a0]\u00a0No\n– [x] Yes\n',
    '* [ ] No\n- [x] Yes\n\n',
    '1. [ ] No\n2. [x] Yes\n\n',
  ]) {
    const tokens = parse(`Does it?\n${options}Because.`);
    const items = tokens.find(isPrediction)?.items.map(({ text, checked }) => [text.trim(), checked]);
    assert.deepEqual(
      items,
      [
        ['No', false],
        ['Yes', true],
      ],
      options,
    );
    assert.equal(tokens.at(-1).raw, 'Because.');
  }
});

test('a prediction that cannot work is named', () => {
  for (const markdown of ['- [ ] No\n- Yes', '- [ ] No\n- [ ] Yes', '‘‘‘setup\nproblem=kepler\n‘‘‘'])
    assert.equal(markupFaults(parse(markdown)).length, 1, markdown);
});

test('a formula may span lines, and a price is no formula', () => {
  assert.deepEqual(formulas('$$H = p^2/2\n- \\cos q$$ and $a\n+ b$'), ['H = p^2/2 - \\cos q', 'a + b']);
  assert.deepEqual(formulas('It costs $5 and $6, or $1-$2, with $h = 0.1$ or $2 \\pi$ or $1/8$.'), [
    'h = 0.1',
    '2 \\pi',
    '1/8',
  ]);
  assert.deepEqual(formulas('From $1/12$ to $1/8$, in `$HOME` or `$PATH`, for $ x $'), ['1/12', '1/8', ' x ']);
});

test('a setup block may be capitalised, and its caption may hold an ampersand', () => {
  const { text } = parse('```Setup\nh=0.1&t=2\ncaption=Q&A: Euler & Verlet\nTry A & B: h=1&t=3\n```').find(isSetup);
  assert.deepEqual(readSetupBlock(text), {
    setup: 'h=0.1&t=2&caption=Q%26A: Euler %26 Verlet',
    alternatives: [{ label: 'A & B', changes: 'h=1&t=3' }],
  });
});
