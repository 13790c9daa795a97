// The values that cross the boundary in src/web.
import type { RunReport } from './report.js';

export interface Refusal {
  key: string;
  message: string;
  position: number | null;
}

export interface Swatch {
  light: string;
  dark: string;
  dash: number[];
}

export interface Card {
  order: number;
  cost: string;
  symplectic: boolean;
  gSymplectic: boolean;
  symmetric: boolean;
  energyPreserving: boolean;
  aStable: boolean | null;
  expect: string;
  source: string;
}

export interface Choice {
  id: string;
  title: string;
}

export interface Participant extends Choice {
  step: string | null;
  swatch: Swatch;
  card: Card;
}

export interface MethodEntry extends Choice {
  family: string;
  swatch: Swatch;
  card: Card;
  tex: string;
  objection: string | null;
}

export interface Range {
  low: number;
  high: number;
  logarithmic: boolean;
}

export interface Parameter {
  key: string;
  meaning: string;
  text: string;
  value: number;
  slider: Range;
}

export type Panel = 'scene' | 'error' | 'energy' | 'table';
export type ControlLevel = 'full' | 'minimal' | 'none';

export interface Display {
  view: string;
  chart: string;
  axes: [number, number];
  error: string;
  cost: string;
  accuracy: number;
  controls: ControlLevel;
  panels: Panel[];
  theme: 'auto' | 'light' | 'dark';
  autoplay: boolean;
  projector: boolean;
  lesson: string | null;
}

export interface Description {
  text: string;
  settings: [string, string][];
  errors: Refusal[];
  notices: string[];
  display: Display;
  /** TeX, for a typed Hamiltonian. */
  formula: string | null;
  parameters: Parameter[];
  methods: Participant[];
  charts: Choice[];
  start: number[];
  h: number;
  length: number;
  period: number | null;
  timeScale: number;
  timeUnit: string;
  stepPresets: string[];
  hasClosedForm: boolean;
  separable: boolean;
}

export interface Style {
  width: number;
  height: number;
  dark: boolean;
  zoom: number;
  print: boolean;
  draft: boolean;
}

export interface Spot {
  at: [number, number];
  series: number;
  name: string;
  x: string;
  y: string;
  link: string | null;
}

export interface Cell {
  text: string;
  value: number | null;
  remark: string | null;
}

export interface Row {
  cells: Cell[];
  swatch: Swatch | null;
  link: string | null;
  notes: string[];
}

export interface Table {
  title: string;
  columns: string[];
  rows: Row[];
}

export interface Section {
  heading: string;
  paragraphs: string[];
  /** Their titles. */
  charts: string[];
  tables: Table[];
}

/** A task's result. Only Rust reads the rest of it. */
export interface Outcome {
  report: RunReport | null;
}
