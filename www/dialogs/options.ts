// This dialog has the appearance options, the list of shortcuts and the credits.
import { html, nothing, type TemplateResult } from 'lit';
import { Component, define } from '../components/component.js';
import { type Choice, checkbox, keySelect } from '../controls/fields.js';
import { SHORTCUTS } from '../controls/shortcuts.js';
import { downloadFailure } from '../core/errors.js';
import { publicUrls } from '../core/urls.js';

export const THEMES: Choice[] = [
  { id: 'auto', title: 'Automatic' },
  { id: 'light', title: 'Light' },
  { id: 'dark', title: 'Dark' },
];

export function offlineDownloadLink(): TemplateResult | typeof nothing {
  const address = publicUrls?.offlineFile;
  return address
    ? html`<p><a href=${address} download="driftlab-offline.html">Download Driftlab as one file</a> to use it offline, or to upload it to a course site.</p>`
    : nothing;
}

class Options extends Component {
  static override properties = { licences: { state: true } };
  /** The notices are long, so they are downloaded when the dialog opens. */
  declare licences: TemplateResult | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    void this.#fetchLicences();
  }

  async #fetchLicences(): Promise<void> {
    try {
      const { default: about } = await import(/* webpackChunkName: "about" */ '#about');
      this.licences = html`<p>This is version ${about.version}, under the MIT licence.</p>
        <details><summary>Licence and third-party notices</summary>
          <pre class="licences">${about.licence}\n${about.notices}</pre>
        </details>`;
    } catch (error) {
      this.licences = html`<p role="alert">${downloadFailure('The licences', error)}</p>`;
    }
  }

  override render(): TemplateResult {
    const [editor, { display }] = [this.store('editor'), this.use('session').setup];
    const project = (on: boolean): void => editor.edit('projector', { projector: on ? 'on' : null });
    return html`<div class="narrow">
    ${keySelect(editor, 'theme', 'Theme', THEMES, display.theme)}
    ${checkbox('Projector mode: large type and thick lines', display.projector, project)}
    <h3>Keyboard shortcuts</h3>
    <dl>
      ${SHORTCUTS.map(({ label, meaning }) => html`<dt><kbd>${label}</kbd></dt><dd>${meaning}</dd>`)}
      <dt><kbd>Ctrl+Z</kbd></dt><dd>Undo; with Shift, redo</dd>
      <dt><kbd>Arrows</kbd></dt><dd>On a chart, read along a curve or change curve</dd>
      <dt><kbd>+ − 0</kbd></dt><dd>On a figure, zoom in, out and back; so do Ctrl with the wheel, and a pinch</dd>
      <dt><kbd>Shift+Arrows</kbd></dt><dd>Pan a figure or turn a scene in space, as dragging does</dd>
      <dt><kbd>Enter</kbd></dt><dd>On a point of a study, open that run</dd>
    </dl>
    <h3>About</h3>
    <p>Driftlab compares time integrators for Hamiltonian systems. It starts from a paper by Qureshi, Hussain and Shabbir on the
      continuous Galerkin–Petrov method. Everything is computed in this browser.</p>
    ${offlineDownloadLink()} ${this.licences ?? nothing}
  </div>`;
  }
}

define('driftlab-options', Options);
