// The gallery and the course are both lists of cards, each with a thumbnail.
import { html, nothing, type TemplateResult } from 'lit';
import type { Thumbnail } from '#thumbnails';
import { Component } from '../components/component.js';

function imageUrl({ svg, darkColours }: Thumbnail, isDark: boolean): string {
  const themed = isDark ? svg.replace(/#[\da-f]{6}/gi, (colour) => darkColours[colour] ?? colour) : svg;
  return `data:image/svg+xml,${encodeURIComponent(themed)}`;
}

export class Cards extends Component {
  static override properties = { thumbnails: { state: true }, lacksPictures: { state: true } };
  declare thumbnails: Record<string, Thumbnail> | undefined;
  declare lacksPictures: boolean | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    void this.#fetchThumbnails();
  }

  async #fetchThumbnails(): Promise<void> {
    try {
      this.thumbnails = (await import(/* webpackChunkName: "thumbnails" */ '#thumbnails')).default;
    } catch {
      this.lacksPictures = true;
    }
  }

  protected pictureStatus(): unknown {
    return this.lacksPictures
      ? html`<p role="status">The pictures could not be downloaded. The links still work.</p>`
      : nothing;
  }

  protected card(name: string, link: TemplateResult, line: unknown): TemplateResult {
    const thumbnail = this.thumbnails?.[name];
    const image = thumbnail ? html`<img alt="" src=${imageUrl(thumbnail, this.use('appearance').dark)}>` : nothing;
    return html`<li>
      <div class="thumbnail">${image}</div>
      <h4>${link}</h4>
      <p>${line}</p>
    </li>`;
  }
}
