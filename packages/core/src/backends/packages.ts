import { createRequire } from 'node:module'

/** Loads a package at once, and unseen by bundlers. */
export function requirePackage<T>(name: string): T {
  // A bundle in CommonJS has no `import.meta`.
  return createRequire(import.meta.url ?? __filename)(name)
}
