import { createStore, type Shelf, type ShelfRecord, type StoredIndex } from '@shelvedb/core'
import { declaring } from './definitions.ts'
import { scratchFile } from './scratch.ts'
import { using } from './stores.ts'
import { withProgress } from './terminal.ts'

/** The prefixes of the indexes' keys, none of which lies within another. */
export function prefixesOf(indexes: StoredIndex[]): string[] {
  const all = [...new Set(indexes.map(({ keys }) => keys.slice(0, -1)))]
  return all.filter((prefix) => !all.some((other) => other !== prefix && prefix.startsWith(other)))
}

/** Runs `work` on a temporary shelf that has these indexes, and a copy of the records that they cover. */
export function onTrialCopy(
  shelf: Shelf,
  indexes: StoredIndex[],
  work: (copy: Shelf) => Promise<unknown>,
): Promise<void> {
  async function* covered(): AsyncGenerator<ShelfRecord> {
    for (const prefix of prefixesOf(indexes)) yield* shelf.records({ prefix })
  }
  const store = createStore({
    filename: scratchFile(),
    flag: 'c',
    writers: 'single',
    durability: 'relaxed',
    // Indexes that share a name must all be there.
    indexes: declaring(indexes.map((index) => ({ ...index, name: index.name.replace('@', '#') }))),
  })
  return using(store, async () => {
    await withProgress('Preparing', () => store.restore(covered()))
    await store.write(work)
  })
}
