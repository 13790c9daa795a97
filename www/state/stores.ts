// This file creates all the state of one element. Each store is given only the others that it depends on.
import type { Description } from '#wasm';
import type { Engine } from '../core/engine.js';
import { Activities, type ActivityLoaders, type Result } from './activities.js';
import { Appearance } from './appearance.js';
import { Dialogs } from './dialogs.js';
import { Editor } from './editor.js';
import { Messages } from './messages.js';
import { Player } from './player.js';
import { Session } from './session.js';
import { Supervisor } from './supervisor.js';
import { UndoHistory } from './undo-history.js';

export interface Stores {
  supervisor: Supervisor;
  session: Session;
  editor: Editor;
  undoHistory: UndoHistory;
  appearance: Appearance;
  player: Player;
  messages: Messages;
  dialogs: Dialogs;
  activities: Activities;
}

/** The stores are given these functions because the code that they download lives in folders above this one. */
export interface Loaders extends ActivityLoaders {
  dialogs(): Promise<void>;
}

export function createStores(
  engine: Engine,
  setup: Description,
  isPage: boolean,
  result: Result,
  loaders: Loaders,
): Stores {
  const supervisor = new Supervisor(engine);
  const session = new Session(supervisor, setup, isPage);
  const [editor, appearance, player] = [new Editor(session), new Appearance(session), new Player(session)];
  const messages = new Messages(session);
  const dialogs = new Dialogs(session, supervisor, messages, loaders.dialogs);
  dialogs.subscribe(() => dialogs.current || editor.clearClickErrors());
  const activities = new Activities({ supervisor, session, player, messages, result }, loaders);
  return {
    supervisor,
    session,
    editor,
    undoHistory: new UndoHistory(session),
    appearance,
    player,
    messages,
    dialogs,
    activities,
  };
}
