// Opens a dialog, fetching the code of all of them the first time.
import type { Lab } from '../lab/lab.js';
import type * as all from './all.js';
import type { DialogContent } from './dialog.js';

type Dialogs = typeof all;
type Details<Name extends keyof Dialogs> = Dialogs[Name] extends (lab: Lab, ...rest: infer Rest) => unknown
  ? Rest
  : never;

export function openDialog<Name extends keyof Dialogs>(lab: Lab, name: Name, ...details: Details<Name>): void {
  import(/* webpackChunkName: "dialogs" */ './all.js')
    .then((dialogs) => {
      const create = dialogs[name] as (lab: Lab, ...rest: unknown[]) => DialogContent;
      lab.dialog.open(create(lab, ...details));
    })
    .catch((error) => lab.fail(error));
}
