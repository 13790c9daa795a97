// A static file server for this computer alone.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join, posix } from 'node:path';
import { gzipSync } from 'node:zlib';

/** @type {Record<string, string>} */
const TYPES = { '.html': 'text/html; charset=utf-8', '.js': 'text/javascript', '.wasm': 'application/wasm' };

/** The file that an address names, which is never outside the folder. @param {string} folder @param {string} address */
function fileAt(folder, address) {
  const path = posix.normalize(`/${decodeURIComponent(address.replace(/\?.*/, '')).replaceAll('\\', '/')}`);
  return join(folder, path.endsWith('/') ? `${path}index.html` : path);
}

/**
 * Port 0 takes any free one.
 * @param {string} folder @param {number} port @returns {Promise<{ url: string, close(): void }>}
 */
export function serve(folder, port) {
  const server = createServer(async (request, response) => {
    try {
      const file = fileAt(folder, request.url ?? '/');
      const content = await readFile(file);
      const zipped = request.headers['accept-encoding']?.includes('gzip');
      response.writeHead(200, {
        'Content-Type': TYPES[extname(file)] ?? 'application/octet-stream',
        'Cache-Control': 'no-cache',
        // So that a page from elsewhere can try the element.
        'Access-Control-Allow-Origin': '*',
        ...(zipped && { 'Content-Encoding': 'gzip' }),
      });
      response.end(zipped ? gzipSync(content) : content);
    } catch {
      response.writeHead(404, { 'Content-Type': 'text/plain' }).end('Not found');
    }
  });
  return new Promise((resolve, reject) => {
    server.once('error', reject).listen(port, '127.0.0.1', () => {
      const { port: taken } = /** @type {import('node:net').AddressInfo} */ (server.address());
      resolve({ url: `http://127.0.0.1:${taken}/`, close: () => server.close().closeAllConnections() });
    });
  });
}
