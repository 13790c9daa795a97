// Where the product's other files are. The offline build replaces this module with files.offline.ts.

const wasm = new URL('./driftlab.wasm', import.meta.url);

/** The address of a file in dist/, or null if there are no other files. */
export function fileAddress(name: string): string | null {
  return new URL(name, wasm).href;
}

/** As bytes and not as a stream, since course sites often send a wrong MIME type. */
export async function wasmBytes(): Promise<BufferSource> {
  const disk = wasm.protocol === 'file:' ? globalThis.process?.getBuiltinModule('node:fs') : undefined;
  if (disk) return disk.promises.readFile(wasm);
  const response = await fetch(wasm).catch(() => undefined);
  if (response?.ok) return response.arrayBuffer();
  throw new Error(`Driftlab could not load ${wasm} (${response ? `status ${response.status}` : 'no answer'}).`);
}
