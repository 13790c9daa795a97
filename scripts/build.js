// `npm run build`: everything from a fresh clone to dist/.
import { bundle } from './bundle.js';
import { ensureNodeModules } from './setup.js';
import { buildWasm } from './wasm.js';

ensureNodeModules();
buildWasm();
await bundle();
