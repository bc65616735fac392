import { warn } from '../errors.ts'
import type { Connector } from '../store/connector.ts'

/** Where a framework has no routes, each path counts as one, and there may be no end to those. */
const MOST_WARNINGS = 100

const warned = new WeakMap<Connector, Set<string>>()

/** Names a route whose request keeps others from the shelf's lock, unless it has been named before. */
export function warnOfSlowHolder(connector: Connector, route: string): void {
  const routes = warned.get(connector) ?? new Set()
  if (routes.has(route) || routes.size >= MOST_WARNINGS) return
  warned.set(connector, routes.add(route))
  const parallel = "set writers: 'parallel' (on lmdb, memory or PostgreSQL)"
  const ways = `Do slow work before the shelf's first use or after close(), read with store.read or open('r'), or ${parallel}.`
  warn(`${route} has kept others waiting for the shelf's lock for 1 s. ${ways}`)
}
