import type { Key } from '../backends/keys.ts'
import { sleep } from '../clock.ts'
import { withoutExpiry } from '../codecs/record.ts'
import { isFault } from '../errors.ts'
import { DecodedTransaction } from '../shelf/decoded-transaction.ts'
import { beginForCaller, presentToCaller } from './caller.ts'
import type { Connector } from './connector.ts'
import type { Opener } from './database.ts'

const RETRY_MS = 50

type Records = (Buffer | undefined)[]

function same(a: Records, b: Records): boolean {
  return a.every((record, at) => {
    const other = b[at]
    return record && other ? withoutExpiry(record).equals(withoutExpiry(other)) : record === other
  })
}

async function* states(
  connector: Connector,
  keys: Key[],
  signal: AbortSignal,
): AsyncGenerator<unknown[], undefined> {
  const { codec } = connector
  const opener: Opener = { label: 'a watch', cancel: undefined, endsItself: true }
  signal.addEventListener('abort', () => opener.cancel?.(signal.reason))
  let last: Records | undefined
  while (!signal.aborted && !(last && connector.closed)) {
    try {
      const { feed } = await connector.database()
      // Taken before the read, so that a commit during it leads to another.
      const { tick } = feed
      const decoded = new DecodedTransaction(await beginForCaller(connector, 'read', opener), codec)
      let records: Records
      try {
        records = (await decoded.transaction.getMany(keys)).map((record) => decoded.live(record))
      } finally {
        await decoded.transaction.rollback()
      }
      if (!signal.aborted && !(last && same(last, records))) {
        last = records
        yield keys.map((key, at) => records[at] && codec.decode(key, records[at]))
        // The commit may have come while our user was busy, and told nobody.
        continue
      }
      const expiry = records.reduce(
        (first, record) => Math.min(first, decoded.expiryOf(record) ?? first),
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
