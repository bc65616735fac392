import { readFileSync } from 'node:fs'
import { stripTypeScriptTypes } from 'node:module'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { actor } from '../support/actors.js'
import { ROOT } from '../support/compiler.js'
import { effort, fill, forBackends, newShelf, range, repeats, storeOf } from '../support/shelves.js'

const [recipe] = /^async function migrate.*?^}$/ms.exec(readFileSync(join(ROOT, 'docs/recipes.md'), 'utf8'))
const MIGRATE = stripTypeScriptTypes(recipe)

/** Runs in an actor. It counts each time that it changes a record, and hangs in the record after the `last`. */
function migrating({ store }, source, last) {
  return new Promise((resolve, reject) => {
    let changed = 0
    const change = (user) =>
      changed++ === last ? new Promise(() => resolve()) : { ...user, migrated: (user.migrated ?? 0) + 1 }
    new Function(`return ${source}`)()(store, 'test', 'user:', change).then(resolve, reject)
  })
}

forBackends(repeats(['lmdb', 'postgres'], ['lmdb']), (backend) => {
  describe.each(repeats(['single', 'parallel'], ['single']))('writers: %s', (writers) => {
    test("the manual's migration lets writers through, resumes after a kill, and changes each record once", async () => {
      const [options, count] = [newShelf(backend, { writers }), effort(3000, 200_000)]
      const store = storeOf(options)
      const expiresAt = Date.now() + 86_400_000
      await fill(
        store,
        range(count, (id) => [`user:${id}`, { visits: 0 }]),
        { expiresAt },
      )
      let [done, visits] = [false, 0]
      const stages = new Set()
      const visiting = range(4, async () => {
        while (!done) {
          const key = `user:${(visits++ * 7919) % count}`
          await store.update(key, (user) => ({ ...user, visits: user.visits + 1 }))
          stages.add(await store.get('migration:test'))
        }
      })
      const killed = actor(options)
      await killed.run(migrating, MIGRATE, 700)
      await killed.kill()
      await Promise.all(range(2, () => actor(options).run(migrating, MIGRATE, -1)))
      done = true
      await Promise.all(visiting)
      const records = await store.read((shelf) => Array.fromAsync(shelf.records({ prefix: 'user:' })))
      expect(new Set(records.map((record) => `${record.value.migrated} ${record.expiresAt}`))).toEqual(
        new Set([`1 ${expiresAt}`]),
      )
      expect([records.length, records.reduce((sum, { value }) => sum + value.visits, 0)]).toEqual([
        count,
        visits,
      ])
      expect(stages.size).toBeGreaterThan(3)
    })
  })
})
