import { Exit, Failure } from './failure.ts'
import { BadJson, isObject, parseJson } from './json.ts'
import type { TextFile } from './text-file.ts'

/** A file that is one JSON value, or a part of that. */
export interface Document {
  /** For messages. */
  name: string
  value: unknown
}

const NAMES_SHOWN = 10

export function listOf(names: string[]): string {
  const shown = names.slice(0, NAMES_SHOWN).map((name) => JSON.stringify(name))
  return shown.join(', ') + (names.length > NAMES_SHOWN ? ' and more' : '')
}

async function readWhole({ name, lines }: TextFile): Promise<unknown> {
  let [text, last] = ['', 1]
  for await (const [number, line] of lines()) {
    text += '\n'.repeat(number - last) + line
    last = number
  }
  try {
    return parseJson(text)
  } catch (error) {
    throw error instanceof BadJson
      ? new Failure(Exit.badData, `${name}, line ${error.line}: ${error.message}.`)
      : error
  }
}

/** With `collection`, returns that property of the file's object. */
export async function readDocument(file: TextFile, collection: string | undefined): Promise<Document> {
  const [{ name }, value] = [file, await readWhole(file)]
  if (collection === undefined) return { name, value }
  if (!isObject(value))
    throw new Failure(Exit.badData, `${name}: with --collection, it must hold one JSON object.`)
  const quoted = JSON.stringify(collection)
  if (Object.hasOwn(value, collection)) return { name: `${name}, ${quoted}`, value: value[collection] }
  throw new Failure(
    Exit.badData,
    `${name} has no collection ${quoted}. It has ${listOf(Object.keys(value)) || 'none'}.`,
  )
}
