// The builds are the worker, which the others carry as a string; the modules in dist/; and the standalone script, which
// is also that of the offline file. `--env notebook` builds the Python package's script in place of the last two.
import { fileURLToPath } from 'node:url';
import { EsbuildPlugin } from 'esbuild-loader';
import webpack from 'webpack';

/** @param {string} path */
const inProject = (path) => fileURLToPath(new URL(path, import.meta.url));

const target = 'es2022';

const alias = {
  '#instantiate': inProject('build/wasm/instantiate.js'),
  '#wasm-base64': inProject('build/wasm/driftlab.wasm'),
  '@lit-labs/ssr-dom-shim$': inProject('www/core/no-dom.ts'),
  '#about': inProject('build/about.json'),
  '#manual': inProject('build/manual.json'),
  '#worker': inProject('build/worker.js'),
  '#problems': inProject('build/problems.json'),
  '#lessons': inProject('build/lessons.json'),
  '#course': inProject('lessons/course.json'),
  '#experiments': inProject('gallery/experiments.json'),
  '#thumbnails': inProject('build/thumbnails.json'),
};

/** @type {import('webpack').Configuration} */
const shared = {
  mode: 'production',
  context: inProject('.'),
  stats: 'errors-warnings',
  performance: false,
  // Lit's build for Node also runs in browsers, and lets a server import the element.
  resolve: { conditionNames: ['node', 'import'], extensionAlias: { '.js': ['.ts', '.js'] }, alias },
  module: {
    // `new URL(file, import.meta.url)` stays as it is, so that dist/ works from any path and in other bundlers.
    parser: { javascript: { url: false, importMeta: false } },
    rules: [
      { test: /\.ts$/, loader: 'esbuild-loader', options: { target } },
      { test: /\.css$/, type: 'asset/source', loader: 'esbuild-loader', options: { loader: 'css', minify: true } },
      { test: inProject('build/worker.js'), type: 'asset/source' },
      {
        test: /\.wasm$/,
        type: 'asset/inline',
        generator: { dataUrl: (/** @type {Buffer} */ bytes) => bytes.toString('base64') },
      },
    ],
  },
  optimization: { minimizer: [new EsbuildPlugin({ target, format: 'esm', legalComments: 'eof' })], splitChunks: false },
};

/** @type {import('webpack').Configuration} */
const modules = { ...shared, dependencies: ['worker'], target: ['web', target] };

/** A single file carries the WebAssembly module, and has no address to load anything from. */
const singleFilePlugins = ['load-wasm', 'urls'].map(
  (name) =>
    new webpack.NormalModuleReplacementPlugin(new RegExp(`/${name}\\.js$`), inProject(`www/core/${name}.offline.ts`)),
);
const singleFile = { path: inProject('build'), filename: '[name].js', publicPath: '', asyncChunks: false };

/** @type {import('webpack').Configuration} */
const worker = {
  ...shared,
  name: 'worker',
  entry: { worker: './www/workers/worker.ts' },
  output: { path: inProject('build') },
};

/** @type {import('webpack').Configuration} */
const notebook = {
  ...modules,
  entry: { notebook: './www/notebook.ts' },
  output: { ...singleFile, module: true, library: { type: 'module' } },
  plugins: singleFilePlugins,
};

/** @type {import('webpack').Configuration[]} */
const builds = [
  worker,
  {
    ...modules,
    name: 'modules',
    entry: { driftlab: './www/driftlab.ts', element: './www/element.ts', headless: './www/headless/main.ts' },
    output: {
      path: inProject('dist'),
      filename: '[name].js',
      chunkFilename: '[name].[contenthash:8].js',
      publicPath: '',
      module: true,
      library: { type: 'module' },
    },
  },
  {
    ...modules,
    name: 'offline',
    entry: { offline: './www/element.ts' },
    output: singleFile,
    // A classic script may not even mention `import.meta`.
    plugins: [...singleFilePlugins, new webpack.DefinePlugin({ 'import.meta.url': 'undefined' })],
    optimization: {
      ...shared.optimization,
      minimizer: [new EsbuildPlugin({ target, format: 'iife', legalComments: 'eof' })],
    },
  },
];

/** @type {import('webpack').Configuration} */
const forDebugging = { mode: 'development', devtool: 'inline-source-map' };

/** @param {{ development?: boolean, notebook?: boolean }} env */
export default (env) =>
  (env.notebook ? [worker, notebook] : builds).map((build) =>
    env.development ? { ...build, ...forDebugging } : build,
  );
