import { Exit, Failure, messageOf } from './failure.ts'
import type { TextFile } from './text-file.ts'

/** What `read` makes of each line, with the line's number. Whatever `read` throws is blamed on that line. */
export async function* mapLines<T>(
  { name, lines }: TextFile,
  read: (text: string) => T,
): AsyncGenerator<[number, T]> {
  for await (const [number, text] of lines()) {
    let result: T
    try {
      result = read(text)
    } catch (error) {
      const overflowed = error instanceof RangeError && /call stack/.test(error.message)
      const reason = overflowed ? 'it is nested too deeply' : messageOf(error)
      throw new Failure(Exit.badData, `${name}, line ${number}: ${reason}.`)
    }
    yield [number, result]
  }
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** The values of the first two lines, to tell a file's format by. A line that is not JSON by itself is undefined. */
export async function firstLines(file: TextFile): Promise<unknown[]> {
  const values: unknown[] = []
  for await (const [, value] of mapLines(file, parsed)) if (values.push(value) === 2) break
  return values
}
