import { closeSync, openSync } from 'node:fs'
import { nextTurn } from '../../clock.ts'
import { damaged } from '../../errors.ts'
import type { Key } from '../../kv/keys.ts'
import { passesChecksum } from '../checksum.ts'
import { type Meta, readMetaAtRest } from './header.ts'
import { DATA, FEATURES_KEY, FORMAT_KEY, nameOf } from './keys.ts'
import { TreePage } from './page.ts'
import { Walk } from './walk.ts'

const MOST_SUSPECTS = 100

/**
 * Throws CORRUPT at the first flaw in a commit's pages, of which it reads about `budget` at most. Within a budget, it also
 * returns the keys that fail their checksums, since a key whose name has changed would otherwise just be missing.
 */
export async function verifyTrees(fd: number, file: string, meta: Meta, budget: number): Promise<Key[]> {
  const suspects: Key[] = []
  let [leaves, bytesLeft, pastVersion] = [0, 0, false]
  for (const found of new Walk(fd, meta, budget).leaves()) {
    if (!(found instanceof TreePage)) throw damaged(file, found.reason)
    // The version is the last of our own records. A key after it with another first byte would be in no scan.
    let first = 0
    while (leaves === 0 && !pastVersion && first < found.size)
      pastVersion = found.key(first++).equals(FORMAT_KEY)
    if (pastVersion && first < found.size && [first, found.size - 1].some((at) => found.key(at)[0] !== DATA))
      throw damaged(file, `a key of page ${found.number} is overwritten`)
    if (leaves === 0 && found.key(0).equals(FEATURES_KEY) && Number.isFinite(budget))
      bytesLeft = budget * meta.pageSize
    for (let index = 0; index < found.size && bytesLeft > 0 && suspects.length < MOST_SUSPECTS; index++) {
      bytesLeft -= found.valueSize(index)
      if (bytesLeft < 0 || passesChecksum('', found.nameAndValue(index))) continue
      // Nodes are padded to an even length, so the page's own sums miss a length that is off by one.
      if ([-1, 1].some((slack) => passesChecksum('', found.nameAndValue(index, slack))))
        throw damaged(file, `a length in page ${found.number} is overwritten`)
      if (found.key(index)[0] === DATA) suspects.push(nameOf(found.key(index)))
    }
    if (++leaves % 512 === 0) await nextTurn()
  }
  return suspects
}

/** The same for the newest commit, while nobody can make another. */
export async function verifyFile(file: string, budget: number): Promise<void> {
  const fd = openSync(file, 'r')
  try {
    await verifyTrees(fd, file, readMetaAtRest(fd, file), budget)
  } finally {
    closeSync(fd)
  }
}
