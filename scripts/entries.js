// The one list of what users can import. The builds and the maps in every package.json are made from it.

/** The source files of each package that are entry points. */
export const ENTRIES = {
  core: ['index', 'dbm', 'adapter'],
  express: ['index'],
  fastify: ['index'],
  koa: ['index'],
  hono: ['index'],
  hapi: ['index'],
  fetch: ['index'],
  jobs: ['index'],
  stores: ['session', 'rate-limit', 'keyv', 'unstorage'],
  cli: ['cli'],
}

/** Those of `shelvedb`, the one package that an install from git gives: each name with its package and its file. */
export const ROOT_ENTRIES = Object.fromEntries(
  Object.entries(ENTRIES).flatMap(([folder, files]) =>
    files
      .filter((file) => file !== 'adapter')
      .map((file) => [file === 'index' && folder !== 'core' ? folder : file, [folder, file]]),
  ),
)

/**
 * Node, Bun, Deno and bundlers give `require()` the ES module too, so that a program loads ShelveDB once. The
 * CommonJS build is for loaders that cannot, such as Jest's.
 */
function conditionsOf(name) {
  const [file, module] = [`./dist/${name}`, `./dist/${name}.mjs`]
  return {
    import: { types: `${file}.d.mts`, default: module },
    require: {
      types: `${file}.d.cts`,
      'module-sync': module,
      module,
      bun: module,
      deno: module,
      default: `${file}.cjs`,
    },
  }
}

function fieldsFor(names) {
  const libraries = names.filter((name) => name !== 'cli')
  const others = libraries.filter((name) => name !== 'index')
  const exports = libraries.map((name) => [name === 'index' ? '.' : `./${name}`, conditionsOf(name)])
  return {
    // Node 21, 22.0 and 22.1 lack the checksum of node:zlib.
    engines: { node: '^20.19.0 || >=22.2.0' },
    ...(exports.length > 0 && {
      exports: { ...Object.fromEntries(exports), './package.json': './package.json' },
    }),
    ...(others.length > 0 && {
      typesVersions: { '*': Object.fromEntries(others.map((name) => [name, [`./dist/${name}.d.cts`]])) },
    }),
  }
}

/** For each package.json, the fields that it must have. */
export const MANIFESTS = Object.fromEntries([
  ['package.json', fieldsFor(Object.keys(ROOT_ENTRIES))],
  ...Object.entries(ENTRIES).map(([folder, files]) => [`packages/${folder}/package.json`, fieldsFor(files)]),
])
