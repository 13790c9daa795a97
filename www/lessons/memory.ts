// The browser remembers which lessons are done, and the lesson that is being written.

/** A sandboxed frame has no storage, so the values are also held here for the length of the visit. */
const held = new Map<string, string>();

export function recall(key: string): string | undefined {
  try {
    return held.get(key) ?? localStorage.getItem(`driftlab-${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: string): void {
  held.set(key, value);
  try {
    localStorage.setItem(`driftlab-${key}`, value);
  } catch {
    // The value then lasts only until the page is closed.
  }
}
