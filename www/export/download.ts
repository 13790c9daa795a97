// This file asks the browser to save a file.

/** No event says when the browser has saved a blob, so its URL is kept for a generous time. */
const REVOKE_DELAY_MS = 60_000;

export function download(file: File): void {
  const link = Object.assign(document.createElement('a'), { download: file.name, href: URL.createObjectURL(file) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), REVOKE_DELAY_MS);
}

/** A sandbox drops a download without a word, and a script cannot ask whether it allows them. */
export function mayDropDownloads(): boolean {
  return window.parent !== window || (origin === 'null' && location.protocol !== 'file:');
}
