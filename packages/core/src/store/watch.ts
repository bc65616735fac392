import { after } from '../awaitable.ts'
import { sleep } from '../clock.ts'
import { isFault } from '../errors.ts'
import { expiryOf, nextExpiry, withoutExpiry } from '../kv/expiry.ts'
import { contains, type Key } from '../kv/keys.ts'
import type { Selection } from '../kv/lens.ts'
import { getMany, type Readable, sameRecord } from '../kv/pages.ts'
import type { Handle } from '../shelf/handle.ts'
import type { Opener } from '../tx/engine.ts'
import { ReadSet } from '../tx/reads/read-set.ts'
import type { Transaction } from '../tx/transaction.ts'
import { presentToCaller } from './caller.ts'
import { type Connector, chore } from './connector.ts'
import { withTransaction } from './upkeep/chores.ts'
import { Visit } from './visit.ts'

const RETRY_MS = 50

/** Returns what it has read, and its result unless that is no news. */
type Run<T> = (opener: Opener, signal: AbortSignal) => Promise<[reads: ReadSet, ...news: T[]]>

function noteReads(reader: Transaction): ReadSet {
  const reading = { now: reader.now, guards: () => false }
  reader.reads = new ReadSet(reader.engine.expiring, reading, Number.POSITIVE_INFINITY)
  return reader.reads
}

/** The state, which tells `note` of every record that is read from it. */
function noting(state: Readable, note: (records: (Buffer | undefined)[]) => void): Readable {
  const tell = <T>(found: T, records: (Buffer | undefined)[]) => {
    note(records)
    return found
  }
  return {
    get: (key) => after(state.get(key), (record) => tell(record, [record])),
    getMany: (keys) => after(getMany(state, keys), (records) => tell(records, records)),
    scan: (...args) =>
      after(state.scan(...args), (page) =>
        tell(
          page,
          page.entries.map(([, record]) => record),
        ),
      ),
    count: (range) => state.count(range),
  }
}

/** Undefined if anything that was read has changed. Otherwise, until when time alone changes nothing. */
async function holdsUntil(
  reader: Transaction,
  reads: ReadSet,
  counts: Selection[],
): Promise<number | undefined> {
  const { now, engine } = reader
  let until = Number.POSITIVE_INFINITY
  // A key can get another expiry and still be as it was read, so the time comes from this state.
  const note = (records: (Buffer | undefined)[]) => {
    for (const record of engine.expiring ? records : []) {
      const expiry = (record && expiryOf(record)) ?? 0
      if (expiry > now && expiry < until) until = expiry
    }
  }
  return reader.read(undefined, async (state) => {
    if (await reads.changeIn(noting(state, note), now)) return undefined
    if (counts.length === 0 || !engine.expiring) return until
    const counted = (key: Key) => counts.some((range) => contains(range.lens?.keys ?? range, key))
    return Math.min(until, await nextExpiry(state, now, counted))
  })
}

/** Resolves when something that was read is no longer so, or the watch has ended. */
async function changeOf(
  reads: ReadSet,
  connector: Connector,
  opener: Opener,
  signal: AbortSignal,
): Promise<void> {
  const { feed } = await connector.engine()
  const ranges = reads.finishRanges()
  const counts = ranges.flatMap(({ range, counted }) => (counted ? range : []))
  const interest = { keys: reads.keys, ranges: ranges.map(({ range }) => range.lens?.stored(range) ?? range) }
  await feed.watching(interest, async (watcher) => {
    // The first look finds what was committed while our user was busy.
    while (!signal.aborted && !connector.closed) {
      const until = await withTransaction(connector, opener, 'read', (reader) =>
        holdsUntil(reader, reads, counts),
      )
      if (until === undefined || connector.closed) return
      await watcher.wait(until, signal)
    }
  })
}

async function* results<T>(
  connector: Connector,
  run: Run<T>,
  signal: AbortSignal,
): AsyncGenerator<T, undefined> {
  const opener = chore('a watch')
  signal.addEventListener('abort', () => opener.cancel?.(signal.reason))
  let begun = false
  let current: ReadSet | undefined
  while (!signal.aborted && !(begun && connector.closed)) {
    try {
      if (current) {
        await changeOf(current, connector, opener, signal)
        current = undefined
        continue
      }
      const [reads, ...news] = await run(opener, signal)
      begun = true
      current = reads
      for (const result of news) if (!signal.aborted) yield result
    } catch (error) {
      if (signal.aborted || (begun && connector.closed)) return
      // A long writer delays a watch that has begun; it does not end it.
      if (!begun || !isFault(error, 'LOCK_TIMEOUT')) throw presentToCaller(error)
      // A full queue refuses at once.
      await sleep(RETRY_MS)
    }
  }
}

function watch<T>(
  connector: Connector,
  run: Run<T>,
  signal: AbortSignal | undefined,
): AsyncIterableIterator<T> {
  const ended = new AbortController()
  const generator = results(connector, run, signal ? AbortSignal.any([signal, ended.signal]) : ended.signal)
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

export function watchKeys(
  connector: Connector,
  keys: Key[],
  signal?: AbortSignal,
): AsyncIterableIterator<unknown[]> {
  /** The values that were given last. A change of expiry alone is no news. */
  let last: (Buffer | undefined)[] | undefined
  const run: Run<unknown[]> = (opener) =>
    withTransaction(connector, opener, 'read', async (reader): ReturnType<Run<unknown[]>> => {
      const reads = noteReads(reader)
      const records = await reader.getMany(keys)
      const values = records.map((record) => record && withoutExpiry(record))
      if (last?.every((value, at) => sameRecord(value, values[at]))) return [reads]
      last = values
      return [reads, keys.map((key, at) => records[at] && connector.codec.decode(key, records[at]))]
    })
  return watch(connector, run, signal)
}

export function watchQuery<T>(
  connector: Connector,
  callback: (handle: Handle) => T | PromiseLike<T>,
  signal?: AbortSignal,
): AsyncIterableIterator<T> {
  const query = async (handle: Handle): ReturnType<Run<T>> => [
    await handle.run('read', ({ transaction }) => noteReads(transaction)),
    await callback(handle),
  ]
  return watch(
    connector,
    (_opener, ended) => new Visit(connector, { endedBy: 'callback' }).run('r', query, ended),
    signal,
  )
}
