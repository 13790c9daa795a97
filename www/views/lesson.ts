// The lessons' place in the element. Their text and their reader are fetched on demand.
import type { Description } from '../core/types.js';
import type { Lab } from '../lab/lab.js';
import type { Reader } from '../lessons/reader.js';
import { documentNode } from './dom.js';
import type { View } from './view.js';

export class LessonView implements View {
  readonly node = documentNode();
  #reader: Reader | undefined;

  constructor(
    readonly lab: Lab,
    name: string,
  ) {
    import(/* webpackChunkName: "lessons" */ '../lessons/reader.js').then(
      ({ Reader }) => {
        this.#reader = new Reader(lab, this.node, name);
        this.redraw();
      },
      (error) => lab.fail(error),
    );
  }

  /** A lesson has no run of its own. */
  show(_setup: Description, afresh: boolean): void {
    if (afresh) this.#reader?.restart();
    this.lab.report.renew();
    this.lab.report.resolve({ setup: this.lab.setup.text, runs: [], notices: this.lab.setup.notices });
  }

  redraw(): void {
    this.#reader?.render();
  }

  frame(): boolean {
    return false;
  }

  dispose(): void {
    this.node.remove();
  }
}
