import * as nodeModule from 'node:module'

/** Loads a package at once, and unseen by bundlers. */
export function requirePackage<T>(name: string): T {
  // Webpack rewrites a `createRequire` that it can trace to its import. Node 22.2 has only the import.
  const { createRequire } = process.getBuiltinModule?.('node:module') ?? nodeModule
  // A bundle in CommonJS has no `import.meta`.
  return createRequire(import.meta.url ?? __filename)(name)
}
