// One animation loop and one budget for all the elements on a page. With no client, nothing runs.

export interface FrameClient {
  /** Plays `seconds` with about `budget` seconds of stepping, then draws. Returns whether it wants another frame. */
  frame(seconds: number, budget: number): boolean;
}

/** What all clients together may use of a 16.7 ms frame. The rest is the browser's. */
const FRAME_WORK = 0.011;
const LEAST_BUDGET = 0.001;
/** After a longer stall the animation resumes where it was. */
const LONGEST_FRAME = 0.1;

const clients = new Set<FrameClient>();
let requested = false;
let lastStamp: number | undefined;
let budget = FRAME_WORK / 2;

function tick(stamp: number): void {
  const seconds = lastStamp === undefined ? 1 / 60 : Math.min((stamp - lastStamp) / 1000, LONGEST_FRAME);
  const [began, present] = [performance.now(), [...clients]];
  requested = false;
  clients.clear();
  for (const client of present) {
    if (document.hidden || client.frame(seconds, budget / present.length)) clients.add(client);
  }
  // Drawing takes what it takes; stepping gets what is left.
  const spare = FRAME_WORK - (performance.now() - began) / 1000;
  budget = Math.min(Math.max(budget + 0.3 * spare, LEAST_BUDGET), 0.8 * FRAME_WORK);
  request();
  lastStamp = requested ? stamp : undefined;
}

function request(): void {
  if (requested || clients.size === 0) return;
  if (document.hidden) {
    document.addEventListener('visibilitychange', request, { once: true });
    return;
  }
  requested = true;
  requestAnimationFrame(tick);
}

export function wantFrame(client: FrameClient): void {
  clients.add(client);
  request();
}

export function dropFrames(client: FrameClient): void {
  clients.delete(client);
}
