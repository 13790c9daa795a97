// This file writes the samples of a report as one table.
import type { Cell, Report, Table } from '#wasm';

/** `states` is the scene's table, which supplies the names of the methods and of the state's entries. */
export function trajectoryTable({ runs }: Report, states: Table): Table {
  const number = (value: number): Cell => ({ text: String(value), value, remark: null });
  const lines = runs.flatMap(({ samples }, run) => {
    const name = states.rows[run]?.cells.slice(0, 1) ?? [];
    return samples?.t.map((t, step) => [...name, ...[t, ...(samples.states[step] ?? [])].map(number)]) ?? [];
  });
  return {
    title: 'Trajectory',
    columns: ['method', 't', ...states.columns.slice(1)],
    rows: lines.map((cells) => ({ cells, swatch: null, link: null, notes: [] })),
  };
}
