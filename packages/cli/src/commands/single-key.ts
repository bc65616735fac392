import { fromJSON, ShelveError } from '@shelvedb/core'
import { milliseconds } from '../arguments.ts'
import { Exit, Failure, messageOf } from '../failure.ts'
import { parseJson } from '../json.ts'
import { textOf } from '../printable.ts'
import { storeAt, using } from '../stores.ts'
import { print } from '../terminal.ts'
import type { Command } from './command.ts'

function noKey(key: string): ShelveError {
  return new ShelveError('SHELVE_KEY_NOT_FOUND', `There is no key ${JSON.stringify(key)}.`)
}

export const get: Command = {
  takes: ['KEY'],
  flags: [],
  async run(file, [key = ''], flags) {
    const missing = Symbol()
    const value = await using(storeAt(file, 'r', flags), (store) =>
      store.read((shelf) => shelf.get(key, missing)),
    )
    if (value === missing) throw noKey(key)
    return print(textOf(key, value, flags.json))
  },
}

export const set: Command = {
  takes: ['KEY', 'JSON'],
  flags: ['ttl', 'backend', 'force', 'rich'],
  async run(file, [key = '', json = ''], flags) {
    const ttl = milliseconds('ttl', flags.ttl)
    if (ttl === 0) throw new Failure(Exit.usage, '--ttl must be more than 0.')
    let value: unknown
    try {
      value = flags.rich ? fromJSON(parseJson(json)) : parseJson(json)
    } catch (error) {
      throw new Failure(
        Exit.usage,
        `The value: ${messageOf(error)}. Text needs its own quotes, as in '"text"'.`,
      )
    }
    await using(storeAt(file, 'c', flags), (store) => store.write((shelf) => shelf.set(key, value, { ttl })))
    if (flags.json) await print(JSON.stringify({ set: key }))
    else if (!flags.rich && json.includes('"$":'))
      console.error('Stored as plain JSON. If it is what get --json printed, set it again with --rich.')
  },
}

export const remove: Command = {
  takes: ['KEY'],
  flags: [],
  async run(file, [key = ''], flags) {
    if (!(await using(storeAt(file, 'w', flags), (store) => store.write((shelf) => shelf.delete(key)))))
      throw noKey(key)
    if (flags.json) await print(JSON.stringify({ deleted: key }))
  },
}
