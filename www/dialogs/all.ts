// This module bundles every dialog, and is downloaded when the first one is opened.
import { html, type TemplateResult } from 'lit';
import type { DialogRequest } from '../state/dialogs.js';
import './data.js';
import './manual.js';
import './options.js';
import './picker.js';
import './share.js';
import './way-out.js';

export function dialogContent(request: DialogRequest): { title: string; body: TemplateResult } {
  switch (request.kind) {
    case 'share':
      return { title: 'Share', body: html`<driftlab-share></driftlab-share>` };
    case 'saved':
      return { title: 'Download', body: html`` };
    case 'options':
      return { title: 'Options', body: html`<driftlab-options></driftlab-options>` };
    case 'manual':
      return { title: 'Manual', body: html`<driftlab-manual .shown=${request.page}></driftlab-manual>` };
    case 'picker':
      return { title: 'Methods', body: html`<driftlab-picker .shown=${request.methodId}></driftlab-picker>` };
    case 'table':
      return {
        title: `Export: ${request.table.title}`,
        body: html`<driftlab-table-export .table=${request.table}></driftlab-table-export>`,
      };
    case 'figure':
      return {
        title: request.figure.name,
        body: html`<driftlab-figure-export .figure=${request.figure}></driftlab-figure-export>`,
      };
  }
}
