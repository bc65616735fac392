import { type Shelf, ShelveError, type Store } from '@shelvedb/core'
import { messageOf } from '../failure.ts'
import type { Language } from './reading.ts'
import { type Node, treeOf, type Unfolded } from './tree.ts'

export interface Shown {
  exists: boolean
  expiresAt?: number | undefined
  tree?: Node
  /** Why the value cannot be read. */
  problem?: string
}

/** All that the page shows of a key rests on these reads. A damaged value is a result like any other. */
export async function readKey(shelf: Shelf, key: string): Promise<Omit<Shown, 'tree'> & { value?: unknown }> {
  try {
    const [exists, expiresAt, read] = await Promise.all([
      shelf.has(key),
      shelf.expiresAt(key),
      shelf.get(key).then(
        (value) => ({ value }),
        (error) => ({ problem: messageOf(error) }),
      ),
    ])
    return exists ? { exists, expiresAt, ...read } : { exists }
  } catch (error) {
    // A record that fails its checksum does not even tell its expiry.
    if (error instanceof ShelveError && error.code === 'SHELVE_CORRUPT' && error.key === key)
      return { exists: true, problem: messageOf(error) }
    throw error
  }
}

export async function valueToShow(
  store: Store,
  key: string,
  unfolded: Unfolded,
  language: Language,
): Promise<Shown> {
  const found = await store.read((shelf) => readKey(shelf, key))
  const { value, ...shown } = found
  return 'value' in found ? { ...shown, tree: treeOf(value, unfolded, language) } : shown
}
