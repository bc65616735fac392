import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { defineConfig, type UserConfig } from 'tsdown'
import { ENTRIES, ROOT_ENTRIES } from './scripts/entries.js'

const source = (name: string, file = 'index') =>
  join(import.meta.dirname, 'packages', name, 'src', `${file}.ts`)

/** The types of the CommonJS build are those of the ES module. */
function copyTypes(): void {
  for (const file of readdirSync('dist').filter((name) => name.endsWith('.d.mts'))) {
    const types = readFileSync(`dist/${file}`, 'utf8').replace(/(from "\.\/[^"]+)\.mjs"/g, '$1.cjs"')
    writeFileSync(`dist/${file.replace(/mts$/, 'cts')}`, types)
  }
}

function build(entry: Record<string, string>, more: UserConfig = {}): UserConfig[] {
  const { cli, ...libraries } = entry
  const copied = [
    cli && join(dirname(cli), 'browse/page'),
    entry.dbm && join(dirname(entry.dbm), 'traced.cjs'),
  ]
  const copy = copied.filter(Boolean).map((from) => ({ from, to: 'dist' }))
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
  const folder = basename(process.cwd())
  return build(Object.fromEntries(ENTRIES[folder].map((file) => [file, source(folder, file)])))
}

/** All packages as the one, `shelvedb`, that an install from git gives. */
function everything(): UserConfig[] {
  return build(
    Object.fromEntries(
      Object.entries(ROOT_ENTRIES).map(([name, [folder, file]]) => [name, source(folder, file)]),
    ),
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
