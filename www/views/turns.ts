// Which parts of the live view are drawn in which frame. Only the scene changes quickly, so the others take turns.

export type Part = 'scene' | 'error' | 'energy' | 'text';

/** For each part: one frame in how many, and which. */
type Turns = Record<Part, [every: number, first: number]>;

const USUAL: Turns = { scene: [1, 0], error: [4, 0], energy: [4, 2], text: [8, 1] };
/** By the frame loop's strain. In the last, no frame draws more than one part. */
const STRAINED: Turns[] = [
  { ...USUAL, text: [24, 1] },
  { scene: [3, 0], error: [12, 2], energy: [12, 8], text: [72, 5] },
];

export function hasTurn(part: Part, frame: number, strain: number): boolean {
  const [every, first] = (STRAINED[Math.min(strain, STRAINED.length) - 1] ?? USUAL)[part];
  return frame % every === first;
}
