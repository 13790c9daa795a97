// This store says which dialog is open. The code of all dialogs is downloaded when the first one is requested.
import type { Picture, Style, Table } from '#wasm';
import { downloadFailure } from '../core/errors.js';
import { Store } from '../core/store.js';
import { download, mayDropDownloads } from '../export/download.js';
import type { Messages } from './messages.js';
import type { Session } from './session.js';
import type { Supervisor } from './supervisor.js';

/** This is what the export dialog needs to know about the figure that opened it. */
export interface ExportableFigure {
  name: string;
  figure: string;
  clientWidth: number;
  clientHeight: number;
  source(style: Style): Picture | undefined;
}

export type DialogRequest =
  | { kind: 'share' | 'options' | 'saved' }
  | { kind: 'manual'; page?: string }
  | { kind: 'picker'; methodId?: string }
  | { kind: 'table'; table: Table }
  | { kind: 'figure'; figure: ExportableFigure };

export class Dialogs extends Store {
  current: DialogRequest | undefined;
  /** If the last download may have been dropped, the dialog offers this file in another way. */
  unsureFile: File | undefined;

  constructor(
    session: Session,
    private readonly supervisor: Supervisor,
    private readonly messages: Messages,
    private readonly loadCode: () => Promise<void>,
  ) {
    super();
    session.subscribe(({ kind }) => kind === 'edited' || this.close());
  }

  /** If the download fails, the user can try again, and the run is not disturbed. */
  open(request: DialogRequest): void {
    this.loadCode().then(
      () =>
        request.kind === 'picker' ? this.supervisor.withWholeEngine(() => this.#set(request)) : this.#set(request),
      (error) => this.messages.alert(downloadFailure('This window', error), () => this.open(request)),
    );
  }

  save(file: File): void {
    download(file);
    if (!mayDropDownloads()) return;
    this.unsureFile = file;
    if (this.current) this.changed();
    else this.open({ kind: 'saved' });
  }

  close(): void {
    this.unsureFile = undefined;
    this.#set(undefined);
  }

  #set(request: DialogRequest | undefined): void {
    this.current = request;
    this.changed();
  }
}
