import { execFileSync } from 'node:child_process'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { createStore } from '@shelvedb/core'
import { TestRunner } from 'vitest'
import { actor } from './actors.js'
import { need, RELEASE } from './needs.js'
import { copyOfFixture } from './python.js'
import { newShelf, tempFolder } from './shelves.js'

const ROOT = join(import.meta.dirname, '../..')

/** A child process that runs the source of the last release that wrote format 1. */
export function releasedActor(options) {
  need(TestRunner.getCurrentTest()?.context, "the project's git history")
  const folder = tempFolder()
  const archive = execFileSync('git', ['archive', `${RELEASE}:packages/core`], {
    cwd: ROOT,
    maxBuffer: 2 ** 26,
  })
  execFileSync('tar', ['x'], { cwd: folder, input: archive })
  symlinkSync(join(ROOT, 'packages/core/node_modules'), join(folder, 'node_modules'))
  return actor(options, { env: { CORE: pathToFileURL(join(folder, 'src/index.ts')).href } })
}

/** The options of an empty shelf on lmdb or PostgreSQL. A missing shelf takes the format of the backup that is restored there. */
export async function emptyShelfOfFormat(format, backend = 'lmdb', more = {}) {
  const options = newShelf(backend, more)
  await using store = createStore(options)
  await store.restore(copyOfFixture(`format-${format}`))
  await store.clear()
  return options
}
