// These are the output formats of `driftlab run`.
import type { Cell, Table } from '#wasm';
import { csv } from '../export/csv.js';
import { latex } from '../export/latex.js';
import type { Results } from './job.js';

function plain({ title, columns, rows }: Table): string {
  const length = (text: string): number => [...text.replace(/\p{M}/gu, '')].length;
  const texts = rows.map(({ cells }) => cells.map(({ text, remark }) => (remark ? `${text} (${remark})` : text)));
  const widths = columns.map((name, at) =>
    texts.reduce((most, row) => Math.max(most, length(row[at] ?? '')), length(name)),
  );
  const line = (cells: string[]): string =>
    cells
      .map((text, at) => text + ' '.repeat((widths[at] ?? 0) - length(text)))
      .join('  ')
      .trimEnd();
  const body = rows.flatMap(({ notes }, at) => [line(texts[at] ?? []), ...notes.map((note) => `  ${note}`)]);
  return [title, line(columns), ...body].join('\n');
}

/**
 * A CSV file holds one table. Several tables therefore share their columns, and a first column names each row's table.
 */
function merged(tables: Table[]): Table {
  if (tables.length === 1 && tables[0]) return tables[0];
  // A table may use a heading twice, and neither column may be lost.
  const namesOf = ({ columns }: Table): string[] =>
    columns.map((name, at) => (columns.indexOf(name) === at ? name : `${name} (${columns[at - 1]})`));
  const columns = [...new Set(tables.flatMap(namesOf))];
  const word = (text: string): Cell => ({ text, value: null, remark: null });
  const rows = tables.flatMap((table) => {
    const names = namesOf(table);
    return table.rows.map((row) => ({
      ...row,
      cells: [word(table.title), ...columns.map((name) => row.cells[names.indexOf(name)] ?? word(''))],
    }));
  });
  return { title: 'Results', columns: ['table', ...columns], rows };
}

const tablesOf = ({ sections }: Results): Table[] => sections.flatMap(({ tables }) => tables);

export const FORMATS = {
  text: ({ sections }: Results): string =>
    `${sections
      .flatMap(({ sentences, tables }) => [sentences.join('\n'), ...tables.map(plain)])
      .filter(Boolean)
      .join('\n\n')}\n`,
  json: ({ report }: Results): string => `${JSON.stringify(report, null, 2)}\n`,
  csv: (results: Results): string => csv(merged(tablesOf(results)), results.report.setup),
  latex: (results: Results): string =>
    tablesOf(results)
      .map((table) => latex(table, results.report.setup))
      .join('\n'),
};
