import { existsSync, readdirSync } from 'node:fs'
import { IncomingMessage } from 'node:http'
import { createStore, PythonObject } from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { shelve } from '@shelvedb/express'
import { afterEach, expect, test, vi } from 'vitest'
import { code, fill, objectOf, storeOf, tempFile, tempFolder } from '../support/shelves.js'

afterEach(() => vi.unstubAllEnvs())

test('the SHELVE_* variables configure a store, and an option wins over its variable', async () => {
  const [filename, lockfile] = [tempFile(), tempFile()]
  const variables = {
    FILENAME: filename,
    LOCKFILE: lockfile,
    BACKEND: 'dumb',
    PROTOCOL: '2',
    WRITEBACK: 'True',
    FLAG: 'r',
  }
  for (const [name, value] of Object.entries(variables)) vi.stubEnv(`SHELVE_${name}`, value)
  await expect(storeOf().ready()).rejects.toMatchObject(code('NOT_FOUND'))
  await storeOf({ flag: 'c' }).write(async (shelf) => (await shelf.setDefault('list', [])).push(1))
  expect(await objectOf(storeOf())).toEqual({ list: [1] })
  expect([existsSync(lockfile), existsSync(`${filename}.lock`), dbm.whichdb(filename)]).toEqual([
    true,
    false,
    'dbm.dumb',
  ])
  await using raw = await dbm.open(filename)
  expect((await raw.get('list')).subarray(0, 2)).toEqual(Buffer.from([0x80, 2]))
})

test.each([
  [{ fileName: 'x' }, 'no option "fileName"'],
  [{ flag: 'x' }, 'option flag'],
  [{ protocol: 6 }, 'option protocol'],
  [{ protocol: 2, codec: 'json' }, 'protocol'],
  [{ lockTimeout: '5' }, 'option lockTimeout'],
  [{ backend: 'redis' }, 'option backend'],
  [{ backend: 'postgres' }, 'needs a postgres:// URL'],
  [{ filename: ':memory:', backend: 'lmdb' }, 'calls for memory'],
  [{ encoding: 'klingon' }, 'option encoding'],
  [{ schema: { a: {} } }, 'option schema'],
  [{ filename: '' }, 'option filename'],
  ...['"', ' ', 'jdbc:'].map((before) => [
    { filename: `${before}postgres://app:secret@localhost/app` },
    'holds a URL',
  ]),
])('a wrong or unknown option is refused by name: %j', (options, message) => {
  expect(() => createStore(options)).toThrow(TypeError)
  expect(() => createStore(options)).toThrow(message)
})

test('a wrong variable is refused by its name', () => {
  vi.stubEnv('SHELVE_WRITEBACK', 'maybe')
  expect(() => createStore()).toThrow('SHELVE_WRITEBACK must be true or false, not maybe')
})

test('a store touches nothing until it is used, and named shelves are separate', async () => {
  const folder = tempFolder()
  const [main, sessions] = [undefined, 'sessions'].map((shelf) =>
    storeOf({ filename: `${folder}/app.db`, shelf }),
  )
  expect(readdirSync(folder)).toEqual([])
  await main.write(() => fill(sessions, [['k', 1]]))
  expect([await objectOf(main), await objectOf(sessions)]).toEqual([{}, { k: 1 }])
  expect(existsSync(`${folder}/app.db@sessions`)).toBe(true)
})

test('an adapter that is mounted without being called, and a PythonObject given its arguments, say so', () => {
  expect(() => shelve(new IncomingMessage())).toThrow('app.use(shelve())')
  expect(() => new PythonObject('decimal', 'Decimal', ['1.5'])).toThrow('property args')
})
