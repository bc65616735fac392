import { shared } from '../copies.ts'
import type { Connector } from '../store/connector.ts'

const mounted = shared('mounted', new Set<WeakRef<Connector>>())

/** Whether both would open the same shelf. Each store in memory is a shelf of its own. */
function isSameShelf({ settings: one }: Connector, { settings: other }: Connector): boolean {
  return (
    one === other ||
    (one.backend !== 'memory' &&
      one.filename === other.filename &&
      one.shelf === other.shelf &&
      one.pool === other.pool)
  )
}

/** All that can be compared of how it treats values. Two bundles have no object in common. */
function mannerOf({ settings: { schema, codec, writeback, flag } }: Connector): string {
  return JSON.stringify([
    schema && Object.keys(schema),
    typeof codec === 'object' || codec,
    writeback,
    flag === 'r',
  ])
}

/** Whether they seem to be one store, made by a module that has run twice. */
export function isTwin(one: Connector, other: Connector): boolean {
  return isSameShelf(one, other) && mannerOf(one) === mannerOf(other)
}

/**
 * A hot reload runs the module that makes the store again, and the old module may never be collected. But a framework may also
 * run it once for each of its bundles, and go on using all of them. So earlier stores only let go of what they have open.
 */
export function supersede(connector: Connector): void {
  for (const reference of mounted) {
    const earlier = reference.deref()
    if (!earlier || earlier === connector) mounted.delete(reference)
    else if (isSameShelf(earlier, connector)) earlier.rest()
  }
  mounted.add(new WeakRef(connector))
}
