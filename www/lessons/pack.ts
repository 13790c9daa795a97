// A lesson travels in a link as the key `lesson-text`: its UTF-8, compressed by DEFLATE, in URL-safe Base64.

/** This is far more than a lesson needs, and keeps a wrongly chosen file or a crafted link from freezing the page. */
export const MAX_BYTES = 100_000;
/** A setup may be 16 KB long, and this leaves room for its other keys. */
const MAX_PACKED_LENGTH = 14_000;

async function piped(bytes: BlobPart, transform: CompressionStream | DecompressionStream): Promise<Blob> {
  const reader = new Blob([bytes]).stream().pipeThrough(transform).getReader();
  let result = new Blob();
  for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
    result = new Blob([result, piece.value]);
    if (result.size > MAX_BYTES) throw new Error('a lesson may be 100 KB at most');
  }
  return result;
}

/** Returns undefined if the lesson is too long for a link. */
export async function pack(markdown: string): Promise<string | undefined> {
  if (new Blob([markdown]).size > MAX_BYTES) return undefined;
  const bytes = new Uint8Array(await (await piped(markdown, new CompressionStream('deflate'))).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  const packed = base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return packed.length <= MAX_PACKED_LENGTH ? packed : undefined;
}

/** Rejects if the text was cut short or changed, which the stream's checksum shows. */
export async function unpack(packed: string): Promise<string> {
  const bytes = Uint8Array.from(atob(packed.replaceAll('-', '+').replaceAll('_', '/')), (byte) => byte.charCodeAt(0));
  return (await piped(bytes, new DecompressionStream('deflate'))).text();
}
