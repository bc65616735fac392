import { quote, warn } from '../errors.ts'
import { type Key, keyToText } from '../kv/keys.ts'
import type { Connector } from '../store/connector.ts'

/** Where a framework has no routes, each path counts as one, and there may be no end to those. */
const MOST_WARNINGS = 100

/** Makes a function that gives one kind of warning once for each route of a store. */
function oncePerRoute(): (connector: Connector, route: string, message: string) => void {
  const warned = new WeakMap<Connector, Set<string>>()
  return (connector, route, message) => {
    const routes = warned.get(connector) ?? new Set()
    if (routes.has(route) || routes.size >= MOST_WARNINGS) return
    warned.set(connector, routes.add(route))
    warn(`${route} ${message}`)
  }
}

const slowHolder = oncePerRoute()
const lostUpdate = oncePerRoute()

export function warnOfSlowHolder(connector: Connector, route: string): void {
  const parallel = "set writers: 'parallel' (on lmdb, memory or PostgreSQL)"
  const ways = `Do slow work before the shelf's first use or after close(), read with store.read or open('r'), or ${parallel}.`
  slowHolder(connector, route, `has kept others waiting for the shelf's lock for 1 s. ${ways}`)
}

const RISKS = {
  unread:
    'as a reader, became a writer, and wrote the key without reading it again, which can undo the write of another request.',
  unchecked:
    'or many others as a reader, became a writer, and wrote the key. It had read too much to be checked, so it can undo the write of another request.',
  'in place': 'as a reader, became a writer, and changed that object in place, which is not stored.',
}
export type Risk = keyof typeof RISKS

export function warnOfLostUpdate(connector: Connector, route: string, key: Key, risk: Risk): void {
  const ways =
    "Change the key with update or setDefault, read it again after open('c') or getShelve(), or call one of those before the first read."
  lostUpdate(connector, route, `read the key ${quote(keyToText(key))} ${RISKS[risk]} ${ways}`)
}
