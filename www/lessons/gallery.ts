// The gallery shows a card for each experiment.
import { html, type TemplateResult } from 'lit';
import groups, { type Experiment } from '#experiments';
import { define } from '../components/component.js';
import { lessonLink, setupLink } from '../components/link.js';
import { Cards } from './cards.js';
import { first } from './markdown.js';
import { parse } from './parse.js';

class Gallery extends Cards {
  override render(): TemplateResult {
    const session = this.use('session');
    const experiment = ({ title, line, setup }: Experiment): TemplateResult =>
      this.card(title, setupLink(session, setup, title), first(parse(line), 'paragraph'));
    return html`<div class="sheet gallery">
      <h2>Gallery</h2>
      ${this.pictureStatus()}
      <p>Choose a picture to run it, then change anything. Or be guided through ${lessonLink(session, 'course', 'the lessons')}.</p>
      ${groups.map(({ heading, experiments }) => html`<h3>${heading}</h3><ul class="tiles experiments">${experiments.map(experiment)}</ul>`)}
    </div>`;
  }
}

define('driftlab-gallery', Gallery);
