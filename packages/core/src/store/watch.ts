import { sleep } from '../clock.ts'
import { isFault } from '../errors.ts'
import { expiryOf, withoutExpiry } from '../kv/expiry.ts'
import type { Key } from '../kv/keys.ts'
import { sameRecord } from '../kv/pages.ts'
import { presentToCaller } from './caller.ts'
import { type Connector, chore } from './connector.ts'
import { withTransaction } from './upkeep/chores.ts'

const RETRY_MS = 50

async function* states(
  connector: Connector,
  keys: Key[],
  signal: AbortSignal,
): AsyncGenerator<unknown[], undefined> {
  const { codec } = connector
  const opener = chore('a watch')
  signal.addEventListener('abort', () => opener.cancel?.(signal.reason))
  /** The values that were given last. A change of expiry alone is no news. */
  let last: (Buffer | undefined)[] | undefined
  while (!signal.aborted && !(last && connector.closed)) {
    try {
      const { feed, expiring } = await connector.engine()
      // Taken before the read, so that a commit during it leads to another.
      const { tick } = feed
      const records = await withTransaction(connector, opener, 'read', (reader) => reader.getMany(keys))
      const values = records.map((record) => record && withoutExpiry(record))
      if (!signal.aborted && !last?.every((value, at) => sameRecord(value, values[at]))) {
        last = values
        yield keys.map((key, at) => records[at] && codec.decode(key, records[at]))
        // The commit may have come while our user was busy, and told nobody.
        continue
      }
      const expiry = records.reduce(
        (first, record) => Math.min(first, (record && expiring ? expiryOf(record) : undefined) ?? first),
        Number.POSITIVE_INFINITY,
      )
      if (!connector.closed) await feed.wait(keys, tick, expiry, signal)
    } catch (error) {
      if (signal.aborted || (last && connector.closed)) return
      // A long writer delays a watch that has begun; it does not end it.
      if (!last || !isFault(error, 'LOCK_TIMEOUT')) throw presentToCaller(error)
      // A full queue refuses at once.
      await sleep(RETRY_MS)
    }
  }
}

export function watch(
  connector: Connector,
  keys: Key[],
  signal: AbortSignal | undefined,
): AsyncIterableIterator<unknown[]> {
  const ended = new AbortController()
  const generator = states(connector, keys, signal ? AbortSignal.any([signal, ended.signal]) : ended.signal)
  return {
    next: () => generator.next(),
    // A generator alone would put this off until the next change.
    return() {
      ended.abort()
      return generator.return(undefined)
    },
    [Symbol.asyncIterator]() {
      return this
    },
  }
}
