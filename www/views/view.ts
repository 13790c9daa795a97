// What fills the element beside the controls.
import type { Description } from '../core/types.js';
import type { FrameClient } from '../lab/frames.js';
import type { Lab } from '../lab/lab.js';
import { DeferredView } from './deferred.js';
import { LiveView } from './live.js';

export interface View extends FrameClient {
  readonly node: HTMLElement;
  /** Takes on a setup. Unless `afresh`, work goes on if only the look has changed. */
  show(setup: Description, afresh: boolean): void;
  /** Has everything drawn again in the coming frames. */
  redraw(): void;
  toggle?(): void;
  step?(): void;
  dispose(): void;
}

export function viewKind({ display }: Description): string {
  return display.lesson === null ? display.view : `lesson ${display.lesson}`;
}

export function createView(lab: Lab): View {
  const { view, lesson } = lab.setup.display;
  if (lesson !== null) {
    return new DeferredView(lab, async () => {
      const { Reader } = await import(/* webpackChunkName: "lessons" */ '../lessons/reader.js');
      return (node) => new Reader(lab, node, lesson);
    });
  }
  if (view === 'live') return new LiveView(lab);
  return new DeferredView(lab, async () => {
    const { StudyView } = await import(/* webpackChunkName: "studies" */ './study.js');
    await StudyView.load();
    return (node) => new StudyView(lab, node);
  });
}
