import { shared } from '../copies.ts'
import type { Connector } from '../store/connector.ts'

const mounted = shared('mounted', new Set<WeakRef<Connector>>())

/** Whether both would open the same shelf. Each store in memory is a shelf of its own. */
export function isSameShelf({ settings: one }: Connector, { settings: other }: Connector): boolean {
  return (
    one === other ||
    (one.backend !== 'memory' &&
      one.filename === other.filename &&
      one.shelf === other.shelf &&
      one.pool === other.pool)
  )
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
