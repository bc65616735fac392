/** Loads a package at once, and unseen by bundlers. Webpack would rewrite a `createRequire` that is imported. */
export function requirePackage<T>(name: string): T {
  // A bundle in CommonJS has no `import.meta`.
  return process.getBuiltinModule('node:module').createRequire(import.meta.url ?? __filename)(name)
}
