import { open } from '@shelvedb/core'
import * as dbm from '@shelvedb/core/dbm'
import { python } from '../support/python.js'
import { tempFile } from '../support/shelves.js'

/** A dumb shelf that `source` has filled as `s`. */
export async function shelfFrom(source) {
  const file = tempFile()
  await python(`s = open_shelf("dumb", args[0], "n")\n${source}\ns.close()`, file)
  return file
}

export const inPython = (file, source) => python(`s = open_shelf("dumb", args[0], "r")\n${source}`, file)

export async function rewrite(file, change = (value) => value, options = {}) {
  await using shelf = await open(file, 'w', options)
  for (const key of await Array.fromAsync(shelf.keys()))
    await shelf.update(key, (value) => change(value, key))
}

export async function shelfOfPickles(pickles) {
  const file = tempFile()
  await using db = await dbm.dumb.open(file, 'c')
  for (const [key, text] of Object.entries(pickles)) db.set(key, Buffer.from(text, 'latin1'))
  return file
}

export async function picklesOf(file) {
  await using db = await dbm.open(file)
  return Object.fromEntries(
    await Array.fromAsync(db.entries(), (entry) => entry.map((bytes) => bytes.toString('latin1'))),
  )
}

/** Each value's protocol, and the value with Python 2's `str` as bytes. */
export const asPython2 = async (file) =>
  (
    await inPython(
      file,
      `for key in sorted(s):
  data = s.dict[key]; print(key, data[1] if data[0] == 0x80 else 0, ascii(pickle.loads(data, encoding="bytes")))`,
    )
  ).split('\n')
