import { type Awaitable, after, ignore } from '../awaitable.ts'
import { nextTurn } from '../clock.ts'
import type { Changes } from '../kv/changes.ts'
import { beyond, type Key, type Range } from '../kv/keys.ts'
import { PAGE_ENTRIES, type Page, type Reads } from '../kv/pages.ts'
import type { Progress } from '../tx/reads/progress.ts'
import type { Transaction } from '../tx/transaction.ts'
import type { Task } from './handle.ts'
import type { Records } from './records.ts'
import type { ShelfRecord } from './types.ts'

const FIRST_PAGE = 128
const UNREAD: Page = { entries: [], more: true }

export type Pick<T> = (records: Records, key: Key, record: Buffer) => T

export const entryOf: Pick<[unknown, unknown]> = (records, key, record) => [
  records.codec.fromKey(key),
  records.value(key, record),
]

export const recordOf: Pick<ShelfRecord<unknown>> = (records, key, record) => ({
  key: records.codec.fromKey(key),
  value: records.value(key, record),
  expiresAt: records.expiryOf(record),
})

/** Each step of the loop is a call of its own on the handle. */
export function iterate<T>(
  cursor: { readonly done: boolean; stop(): void; next: Task<IteratorResult<T>> },
  run: (step: Task<IteratorResult<T>>) => Promise<IteratorResult<T>>,
): AsyncIterableIterator<T> {
  /** Where each call has a snapshot of its own, a step reads a page ahead, which the next would otherwise fetch again. */
  const ahead: (() => IteratorResult<T>)[] = []
  const readAhead = async (records: Records, earlier: unknown) => {
    await earlier
    try {
      for (let more = ahead.length === 0; more; more = !cursor.done && ahead.length < PAGE_ENTRIES) {
        const result = await cursor.next(records)
        ahead.push(() => result)
      }
    } catch (error) {
      ahead.push(() => {
        throw error
      })
    }
    return (ahead.shift() as () => IteratorResult<T>)()
  }
  let reading: Promise<unknown> | undefined
  const step: Task<IteratorResult<T>> = (records) => {
    if (!records.forOneCall) return cursor.next(records)
    const result = readAhead(records, reading)
    reading = result.catch(ignore)
    return result
  }
  const end = () => Promise.resolve({ done: true, value: undefined } as const)
  return {
    next() {
      const known = ahead.shift()
      return known ? Promise.resolve().then(known) : cursor.done ? end() : run(step)
    },
    return() {
      ahead.length = 0
      cursor.stop()
      return end()
    },
    [Symbol.asyncIterator]() {
      return this
    },
  }
}

/** A scan's place. It holds a page and nothing of the backend's, so it can be abandoned at any point. */
export class Cursor<T> {
  readonly #pick: Pick<T>
  readonly #progress: Progress
  #range: Range
  #left: number
  #pageSize = FIRST_PAGE
  #page: [Key, Buffer][] = []
  #at = 0
  #more = true
  #sinceTurn = 0
  /** What the page was read from. */
  #source: Transaction | Changes | undefined
  #epoch = 0

  constructor(range: Range, limit: number, reads: Reads, pick: Pick<T>) {
    this.#range = range
    this.#left = limit
    this.#progress = { values: reads === 'values', last: undefined, exhausted: false, stopped: false }
    this.#pick = pick
  }

  stop(): void {
    this.#left = 0
    this.#page = []
    this.#progress.stopped = true
  }

  get done(): boolean {
    return this.#left === 0
  }

  next(records: Records): Awaitable<IteratorResult<T, undefined>> {
    const { transaction } = records
    transaction.assertLive()
    const { changes, epoch } = transaction
    // After a commit, a rollback or a reopening, the rest of the page may be stale.
    const source = changes ?? transaction
    if (source !== this.#source || epoch !== this.#epoch) this.#turnPage(UNREAD)
    this.#source = source
    this.#epoch = epoch
    while (!this.done) {
      const entry = this.#page[this.#at]
      if (entry) {
        this.#at++
        this.#sinceTurn++
        const [key, scanned] = entry
        this.#progress.last = key
        const written = changes?.get(key)
        const record = transaction.live(written === undefined ? scanned : written)
        if (!record) continue
        if (--this.#left === 0) this.#progress.stopped = true
        return { done: false, value: this.#pick(records, key, record) }
      }
      this.#progress.exhausted = !this.#more
      if (!this.#more) break
      const fetched = this.#sinceTurn >= PAGE_ENTRIES ? this.#giveTurn() : this.#fetch(records)
      if (fetched) return fetched.then(() => this.next(records))
    }
    this.stop()
    return { done: true, value: undefined }
  }

  #giveTurn(): Promise<void> {
    this.#sinceTurn = 0
    return nextTurn()
  }

  #fetch({ transaction, readLog }: Records): Awaitable<undefined> {
    this.#turnPage(UNREAD)
    // Only a record says whether its key has expired. A first page can be exact; later ones have met some.
    const size = this.#pageSize === FIRST_PAGE ? Math.min(this.#left, FIRST_PAGE) : this.#pageSize
    this.#pageSize = PAGE_ENTRIES
    const progress = this.#progress
    const range = transaction.userPart(this.#range)
    readLog?.addScan(range, progress)
    const reads = progress.values || transaction.engine.expiring ? 'values' : 'keys'
    return after(transaction.scan(range, size, reads, progress), (page) => this.#turnPage(page))
  }

  #turnPage({ entries, more }: Page): undefined {
    const last = this.#page[this.#at - 1]
    if (last) this.#range = beyond(this.#range, last[0])
    this.#page = entries
    this.#at = 0
    this.#more = more
  }
}
