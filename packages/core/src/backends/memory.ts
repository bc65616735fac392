import { ignore } from '../awaitable.ts'
import { DEFINITIONS } from '../kv/keys.ts'
import { fillPage } from '../kv/pages.ts'
import { countWithin, type SortedMap, sortedMap, within } from '../kv/sorted.ts'
import { type Backend, embeddedSnapshots, type Snapshot } from './contract.ts'

function snapshotOf(map: SortedMap<Buffer>): Snapshot {
  return {
    get: (key) => map.get(key),
    scan: (range, limit) => fillPage(within(map, range), limit, (entry) => entry),
    count: (range) => countWithin(map, range),
    free: () => 0,
    release: ignore,
  }
}

/** Private to one store, so there is nobody outside to lock out. */
export function openMemory(): Backend {
  let map = sortedMap<Buffer>()
  let current = snapshotOf(map)
  return {
    name: 'memory',
    location: ':memory:',
    supports: { python: false },
    format: undefined,
    files: [],
    snapshots: embeddedSnapshots(() => current),
    lock: () => ({
      get view() {
        return current
      },
      definitions: map.get(DEFINITIONS),
      version: () => current,
      apply(changes) {
        map = changes.cleared ? sortedMap() : map.clone()
        for (const [key, value] of changes.entries()) {
          // A small Buffer is a slice of a shared slab, and would keep all of it alive.
          if (value) map.set(key, Buffer.alloc(value.length, value))
          else map.delete(key)
        }
        current = snapshotOf(map)
      },
      compact: ignore,
      release: ignore,
    }),
    unlock: ignore,
    contended: () => false,
    awaited: () => false,
    holder: () => 'this process holds it',
    version: () => current,
    size: () => map.reduce((bytes, [key, value]) => bytes + key.length + value.length, 0),
    close() {
      map = sortedMap()
      current = snapshotOf(map)
    },
  }
}
