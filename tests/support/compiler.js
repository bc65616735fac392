import { join } from 'node:path'
import { execute } from './actors.js'

export const ROOT = join(import.meta.dirname, '../..')

/** Type-checks files as one strict program, and gives the complaints. */
export async function compile(...files) {
  const flags = [
    '--ignoreConfig',
    '--noEmit',
    '--strict',
    '--skipLibCheck',
    '--module',
    'nodenext',
    '--target',
    'esnext',
    '--types',
    'node',
  ]
  const { stdout, stderr } = await execute(join(ROOT, 'node_modules/.bin/tsc'), [...flags, ...files], {
    cwd: ROOT,
  })
  return stdout + stderr
}

/** The manual imports from the one package that an install from git gives. The tests have the separate ones. */
export const withSeparatePackages = (source) =>
  source
    .replace(/'shelvedb(\/dbm)?'/g, "'@shelvedb/core$1'")
    .replace(/'shelvedb\/(session|rate-limit|keyv|unstorage)'/g, "'@shelvedb/stores/$1'")
    .replaceAll("'shelvedb/", "'@shelvedb/")
