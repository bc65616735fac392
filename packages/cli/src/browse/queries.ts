import { setTimeout as sleep } from 'node:timers/promises'
import { ShelveError, type Store } from '@shelvedb/core'
import { messageOf } from '../failure.ts'
import { type Folds, type Node, treeOf } from './tree.ts'

const PAGE_KEYS = 100
const EXPIRY_POLL_MS = 1000

export interface Keys {
  keys: string[]
  more: boolean
  /** How many keys were left out because they are not UTF-8. */
  skipped: number
}

/** No value is decoded, so a huge or damaged one does not hold up the list. */
export function keysFrom(store: Store, prefix: string, after: string | null): Promise<Keys> {
  return store.read(async (shelf) => {
    const scan = shelf.keys({ prefix, start: after === null ? undefined : `${after}\0` })
    const keys: string[] = []
    let skipped = 0
    while (keys.length <= PAGE_KEYS) {
      const step = await scan.next().catch((error) => {
        if (!(error instanceof ShelveError && /key .* is not UTF-8/s.test(error.message))) throw error
        skipped++
      })
      if (step?.done) break
      if (step) keys.push(step.value)
    }
    return { keys: keys.slice(0, PAGE_KEYS), more: keys.length > PAGE_KEYS, skipped }
  })
}

export interface Shown {
  exists: boolean
  expiresAt?: number | undefined
  tree?: Node
  /** Why the value cannot be read. */
  problem?: string
}

export async function valueToShow(store: Store, key: string, folds: Folds): Promise<Shown> {
  const [exists, expiresAt, read] = await store.read((shelf) =>
    Promise.all([
      shelf.has(key),
      shelf.expiresAt(key),
      shelf.get(key).then(
        (value) => ({ value }),
        (error) => ({ problem: messageOf(error) }),
      ),
    ]),
  )
  if (!exists) return { exists }
  return { exists, expiresAt, ...('value' in read ? { tree: treeOf(read.value, folds) } : read) }
}

/** Calls `announce` at the start, and whenever the key's value or expiry has changed. It ends at a value that cannot be read. */
export async function announceChanges(
  store: Store,
  key: string,
  signal: AbortSignal,
  announce: () => void,
): Promise<void> {
  const values = async () => {
    for await (const _ of store.watch([key], { signal })) announce()
  }
  // A watch takes no notice of a new expiry alone.
  const expiries = async () => {
    const look = () => store.read((shelf) => shelf.expiresAt(key))
    for (let last = await look(); ; ) {
      const now = await sleep(EXPIRY_POLL_MS, undefined, { signal }).then(look)
      if (now !== last) announce()
      last = now
    }
  }
  await Promise.race([values(), expiries()]).catch(() => signal.aborted || announce())
}
