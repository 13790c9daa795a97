// This store holds the open lesson and the reader's answers.
import type { MarkedToken, Tokens } from 'marked';
import { messageOf } from '../core/errors.js';
import { textWithChanges } from '../core/settings.js';
import { Store } from '../core/store.js';
import type { Activity, ActivityContext } from '../state/activities.js';
import { type Lesson, lessonNamed } from './built-in.js';
import { decode } from './decode.js';
import { recall, remember } from './memory.js';
import { MAX_BYTES, pack, unpack } from './pack.js';
import { isPrediction, parse } from './parse.js';

/** These values of the key `lesson` name no built-in lesson. */
const PAGES = ['index', 'course', 'own', 'write'];

const STARTER = `# Does Verlet drift?

What does the energy error of Verlet's method do on the pendulum, with $h = 0.1$?

- [ ] It grows.
- [x] It stays bounded.

\`\`\`setup
problem=pendulum&methods=verlet&h=0.1&t=1000&panels=scene,energy
caption=Compare a low swing with a high one.
try Low: q0=1
try High: q0=2.3
\`\`\`

It stays [below 0.01](claim:verlet.maxEnergyError).
`;

export class LessonState extends Store implements Activity {
  readonly kind = 'lesson';
  /** This maps each prediction to the index of the reader's answer, or to -1 if it was skipped. */
  readonly answers = new Map<Tokens.List, number>();
  builtIn: Lesson | undefined;
  /** This is the text of a lesson of the user's own. */
  markdown = '';
  /** This is undefined while a list is shown. */
  tokens: MarkedToken[] | undefined;
  isUnpacking = false;
  /** This is true if the user's own lesson does not fit in a link. */
  isTooLong = false;
  errorMessage = '';

  /** This is the link's text that is on show, so that the writer's own changes are not read back. */
  #packed: string | null | undefined;

  constructor(private readonly context: ActivityContext) {
    super();
  }

  get isWriting(): boolean {
    return this.context.session.setup.display.lesson === 'write';
  }

  /** A lesson has no run of its own, so its report is empty. */
  show(restart: boolean): void {
    const [{ setup }, { result }] = [this.context.session, this.context];
    const { lesson, lessonText } = setup.display;
    if (restart || lessonText !== this.#packed) this.#start(lesson ?? '', lessonText);
    result.renew();
    result.resolve({ setup: setup.text, runs: [], notices: setup.notices });
    this.changed();
  }

  #start(name: string, packed: string | null): void {
    [this.builtIn, this.#packed, this.isTooLong] = [lessonNamed(name), packed, false];
    this.tokens = this.builtIn?.tokens;
    this.errorMessage =
      this.builtIn || PAGES.includes(name) ? '' : `There is no lesson called “${name}”. Choose one below.`;
    this.answers.clear();
    this.isUnpacking = name === 'own' || (this.isWriting && packed !== null);
    if (this.isUnpacking) void this.#unpack(packed);
    // The session is still telling its listeners of the link, so the text waits until it has done.
    else if (this.isWriting) queueMicrotask(() => void this.write(recall('draft') || STARTER));
  }

  async #unpack(packed: string | null): Promise<void> {
    const markdown = await unpack(packed ?? '').catch(() => undefined);
    if (packed !== this.#packed) return;
    this.isUnpacking = false;
    if (markdown !== undefined) this.#setText(markdown);
    else
      this.errorMessage =
        'The lesson in this link is missing or was cut short. Ask for the whole link, or for its file.';
    this.changed();
  }

  #setText(markdown: string): void {
    [this.markdown, this.tokens] = [markdown, parse(markdown)];
  }

  answer(prediction: Tokens.List, choice: number): void {
    this.answers.set(prediction, choice);
    const isDone = this.tokens?.filter(isPrediction).every((list) => this.answers.has(list));
    if (this.builtIn && isDone) remember(`done-${this.builtIn.name}`, 'yes');
    this.changed();
  }

  /** Takes the writer's text, and puts it into the link. */
  async write(markdown: string): Promise<void> {
    const { session } = this.context;
    remember('draft', markdown);
    this.#setText(markdown);
    this.changed();
    const packed = await pack(markdown);
    if (markdown !== this.markdown || !this.isWriting) return;
    [this.#packed, this.isTooLong] = [packed ?? null, packed === undefined];
    session.amend({ 'lesson-text': this.#packed });
  }

  async open(file: File): Promise<void> {
    const { session } = this.context;
    try {
      if (file.size > MAX_BYTES) throw new Error('a lesson may be 100 KB at most');
      const markdown = decode(new Uint8Array(await file.arrayBuffer()));
      const packed = await pack(markdown);
      if (packed) return session.follow(textWithChanges({ settings: [] }, { lesson: 'own', 'lesson-text': packed }));
      this.#setText(markdown);
      [this.isTooLong, this.errorMessage] = [true, ''];
    } catch (error) {
      this.errorMessage = `${file.name} cannot be opened: ${messageOf(error)}.`;
    }
    this.changed();
  }
}
