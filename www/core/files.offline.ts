// files.ts for the build that is one file. The module with the studies serves as both.
import encoded from '#wasm-base64';

export function fileAddress(): null {
  return null;
}

export async function wasmBytes(): Promise<BufferSource> {
  return Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
}
