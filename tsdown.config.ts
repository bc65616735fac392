import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { defineConfig, type UserConfig } from 'tsdown'

const STORES = ['session', 'rate-limit', 'keyv', 'unstorage']

const source = (name: string, file = 'index') =>
  join(import.meta.dirname, 'packages', name, 'src', `${file}.ts`)

/** The types of the CommonJS build are those of the ES module. */
function copyTypes(): void {
  for (const file of readdirSync('dist').filter((name) => name.endsWith('.d.mts'))) {
    const types = readFileSync(`dist/${file}`, 'utf8').replace(/(from "\.\/[^"]+)\.mjs"/g, '$1.cjs"')
    writeFileSync(`dist/${file.replace(/mts$/, 'cts')}`, types)
  }
}

/**
 * Node, Bun, Deno and bundlers give `require()` the ES module too, by the conditions in each package's `exports`, so that
 * there is one error class and one request context. The CommonJS build is for loaders that cannot, such as Jest's.
 */
function build(entry: Record<string, string>, more: UserConfig = {}): UserConfig[] {
  const { cli, ...libraries } = entry
  const copy = cli ? [{ from: join(dirname(cli), 'browse/page'), to: 'dist' }] : []
  const shared: UserConfig = { cwd: process.cwd(), target: 'node20.19', logLevel: 'warn', ...more }
  if (Object.keys(libraries).length === 0) return [{ ...shared, entry, copy, dts: false }]
  return [
    { ...shared, entry, copy, dts: { generator: 'oxc' }, hooks: { 'build:done': copyTypes } },
    {
      ...shared,
      entry: libraries,
      dts: false,
      format: 'cjs',
      cjsDefault: false,
      outputOptions: { dynamicImportInCjs: false },
    },
  ]
}

/** The package in the current folder. */
function onePackage(): UserConfig[] {
  const names = ['index', 'dbm', 'adapter', 'cli', ...STORES].filter((name) => existsSync(`src/${name}.ts`))
  return build(Object.fromEntries(names.map((name) => [name, resolve(`src/${name}.ts`)])))
}

/** All packages as the one, `shelvedb`, that an install from git gives. */
function everything(): UserConfig[] {
  const adapters = ['express', 'fastify', 'koa', 'hono', 'hapi'].map((name) => [name, source(name)])
  return build(
    {
      index: source('core'),
      dbm: source('core', 'dbm'),
      cli: source('cli', 'cli'),
      jobs: source('jobs'),
      ...Object.fromEntries(adapters),
      ...Object.fromEntries(STORES.map((name) => [name, source('stores', name)])),
    },
    {
      tsconfig: 'tsconfig.base.json',
      alias: {
        '@shelvedb/core/adapter': source('core', 'adapter'),
        '@shelvedb/core/dbm': source('core', 'dbm'),
        '@shelvedb/core': source('core'),
        '@shelvedb/jobs': source('jobs'),
      },
    },
  )
}

export default defineConfig(process.cwd() === import.meta.dirname ? everything() : onePackage())
