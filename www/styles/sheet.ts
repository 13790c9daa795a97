import math from 'temml/dist/Temml-Local.css';
import base from './base.css';
import controls from './controls.css';
import dialogs from './dialogs.css';
import documents from './documents.css';
import figure from './figure.css';
import gallery from './gallery.css';
import layout from './layout.css';
import live from './live.css';
import print from './print.css';
import step from './step.css';
import words from './words.css';

let sheet: CSSStyleSheet | undefined;

/** The sheet is parsed once, and all elements adopt it. */
export function styleSheet(): CSSStyleSheet {
  if (!sheet) {
    sheet = new CSSStyleSheet();
    sheet.replaceSync(
      [math, base, layout, controls, live, documents, step, gallery, figure, dialogs, words, print].join('\n'),
    );
  }
  return sheet;
}
