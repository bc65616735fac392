import { crc32 } from 'node:zlib'
import { isPlainObject } from '../codecs/trail.ts'
import { quote } from '../errors.ts'

/** An index as it is stored. Any difference makes another index. */
export interface Definition {
  readonly name: string
  readonly keys: string
  readonly by: readonly string[]
  readonly unique: boolean
  readonly ignoreCase: boolean
}

const OPTIONS = ['keys', 'by', 'unique', 'ignoreCase']
const FIELD = /^[^.[\]]+(\[\])?(\.[^.[\]]+(\[\])?)*$/

export function textOf({ name, keys, by, unique, ignoreCase }: Definition): string {
  return JSON.stringify([name, keys, by, unique, ignoreCase])
}

/** Every process gives an index the same id, without asking the shelf. */
export function idOf(definition: Definition): string {
  return crc32(textOf(definition)).toString(16).padStart(8, '0')
}

function checked(name: string, given: unknown): Definition {
  const wrong = (problem: string) => new TypeError(`The index ${quote(name)} ${problem}.`)
  if (name === '' || name.includes('@')) throw wrong('needs a name that is not empty and has no @')
  if (typeof given !== 'object' || given === null || !isPlainObject(given))
    throw wrong("must be an object such as { keys: 'user:*', by: 'email' }")
  const stray = Object.keys(given).find((option) => !OPTIONS.includes(option))
  if (stray) throw wrong(`has no option "${stray}". There are: ${OPTIONS.join(', ')}`)
  const { keys, by, unique = false, ignoreCase = false } = given as Record<string, unknown>
  if (typeof keys !== 'string' || !keys.isWellFormed() || !/^[^*]*\*$/.test(keys))
    throw wrong("needs keys: a prefix and then one *, such as 'user:*'")
  const fields: unknown[] = Array.isArray(by) ? [...by] : [by]
  if (fields.length === 0 || !fields.every((field) => typeof field === 'string' && FIELD.test(field)))
    throw wrong("needs by: a field such as 'email', 'author.id' or 'tags[]', or an array of those")
  if (fields.join().split('[]').length > 2) throw wrong('may have only one array among its fields')
  if (typeof unique !== 'boolean' || typeof ignoreCase !== 'boolean')
    throw wrong('takes true or false for unique and ignoreCase')
  return { name, keys, by: fields as string[], unique, ignoreCase }
}

/** Checks the option `indexes`. */
export function definitionsFrom(indexes: object): Definition[] {
  return Object.entries(indexes).map(([name, given]) => checked(name, given))
}
