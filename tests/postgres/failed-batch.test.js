import { expect, test } from 'vitest'
import { sql, tableOf } from '../support/postgres-server.js'
import { code, newShelf, storeOf } from '../support/shelves.js'

test('a parallel writer whose batch fails while it waits for the lock does not keep that lock', async () => {
  const options = newShelf('postgres', { writers: 'parallel', lockTimeout: 5000 })
  const store = storeOf(options)
  await store.ready()
  await sql(
    options.filename,
    `CREATE FUNCTION slowly_refused(bytea) RETURNS boolean AS 'SELECT false FROM pg_sleep(0.5)' LANGUAGE sql;
    ALTER TABLE ${await tableOf(options.filename)} ADD CHECK (CASE WHEN length(value) > 100 THEN slowly_refused(value) ELSE true END)`,
  )
  const ahead = await store.open('w')
  await ahead.lock('k')
  const behind = store.transaction(async (shelf) => {
    await shelf.update('k', () => 'behind')
    await new Promise((resolve) => setTimeout(resolve, 100))
  })
  await ahead.set('k', 'x'.repeat(200))
  await Promise.all([ahead.close(), behind].map((end) => expect(end).rejects.toMatchObject(code('IO'))))
  await storeOf(options).set('k', 'another store')
  await store.set('k', 'this store')
  expect(await store.get('k')).toBe('this store')
})
