import { ignore } from '../awaitable.ts'
import type { Backend, Snapshot } from './contract.ts'
import { fillPage } from './pages.ts'
import { countWithin, type SortedMap, sortedMap, within } from './sorted.ts'

function snapshotOf(map: SortedMap<Buffer>, revision: number): Snapshot {
  return {
    revision,
    get: (key) => map.get(key),
    scan: (range, limit) => fillPage(within(map, range), limit, (entry) => entry),
    count: (range) => countWithin(map, range),
    release: ignore,
  }
}

/** Private to one store, so there is nobody outside to lock out. */
export function openMemory(): Backend {
  let map = sortedMap<Buffer>()
  let revision = 0
  let current = snapshotOf(map, revision)
  return {
    name: 'memory',
    location: ':memory:',
    supports: { python: false },
    files: [],
    snapshot: () => current,
    lock: () => ({
      get view() {
        return current
      },
      apply(changes) {
        map = changes.cleared ? sortedMap() : map.clone()
        for (const [key, value] of changes.entries()) {
          // A small Buffer is a slice of a shared slab, and would keep all of it alive.
          if (value) map.set(key, Buffer.alloc(value.length, value))
          else map.delete(key)
        }
        current = snapshotOf(map, ++revision)
      },
      compact: ignore,
      release: ignore,
    }),
    unlock: ignore,
    contended: () => false,
    awaited: () => false,
    holder: () => 'this process holds it',
    revision: () => revision,
    version: () => current,
    size: () => map.reduce((bytes, [key, value]) => bytes + key.length + value.length, 0),
    close() {
      map = sortedMap()
      current = snapshotOf(map, ++revision)
    },
  }
}
