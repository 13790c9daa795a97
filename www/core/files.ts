// Where the product's other files are. The offline build replaces this module with files.offline.ts.

/** Written out in full, so that other bundlers find the files. */
const MODULES = {
  driftlab: new URL('./driftlab.wasm', import.meta.url),
  studies: new URL('./studies.wasm', import.meta.url),
};

export type ModuleName = keyof typeof MODULES;

/** The address of a file in dist/, or null if there are no other files. */
export function fileAddress(name: string): string | null {
  return new URL(name, MODULES.driftlab).href;
}

/** As bytes and not as a stream, since course sites often send a wrong MIME type. */
export async function wasmBytes(name: ModuleName): Promise<BufferSource> {
  const wasm = MODULES[name];
  const disk = wasm.protocol === 'file:' ? globalThis.process?.getBuiltinModule('node:fs') : undefined;
  if (disk) return disk.promises.readFile(wasm);
  const response = await fetch(wasm).catch(() => undefined);
  if (response?.ok) return response.arrayBuffer();
  throw new Error(`Driftlab could not load ${wasm} (${response ? `status ${response.status}` : 'no answer'}).`);
}
