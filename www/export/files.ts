// This file makes the files that the user can save.
import type { Picture, Table } from '#wasm';
import { csv } from './csv.js';
import { latex } from './latex.js';

/** A PNG has this many pixels for each CSS pixel. That is 384 dots an inch, which is enough for print. */
const PRINT_DENSITY = 4;

export function namedFile(title: string, extension: string, content: Blob): File {
  const words =
    title
      .normalize('NFKD')
      .toLowerCase()
      .replace(/\p{M}/gu, '')
      .match(/[a-z0-9]+/g) ?? [];
  return new File([content], `${['driftlab', ...words].join('-')}.${extension}`, { type: content.type });
}

export function csvFile(table: Table, setup: string): File {
  // The byte order mark makes spreadsheets read it as UTF-8.
  return namedFile(table.title, 'csv', new Blob(['\ufeff', csv(table, setup)], { type: 'text/csv' }));
}

export function latexFile(table: Table, setup: string): File {
  return namedFile(table.title, 'tex', new Blob([latex(table, setup)], { type: 'application/x-tex' }));
}

export function svgFile(title: string, picture: Picture): File {
  return namedFile(title, 'svg', new Blob([picture.svg()], { type: 'image/svg+xml' }));
}

export function withPngFile(title: string, picture: Picture, use: (file: File) => void): void {
  const canvas = document.createElement('canvas');
  picture.paint(canvas, PRINT_DENSITY);
  canvas.toBlob((content) => content && use(namedFile(title, 'png', content)));
}
