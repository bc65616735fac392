import { type Awaitable, after } from '../awaitable.ts'
import { nextTurn } from '../clock.ts'
import { newProgress, type Query, take } from '../indexes/query.ts'
import { isExpired } from '../kv/expiry.ts'
import { beyond, type Key } from '../kv/keys.ts'
import { changeOf } from '../kv/overlay.ts'
import { getMany, PAGE_ENTRIES, sameRecord } from '../kv/pages.ts'
import type { Records } from './records.ts'

/** Their records may all be fetched together, so this bounds the memory. */
const PAGE = 100

/** An entry that was fetched, with what the transaction had written to its key by then. */
export type Found = {
  place: Key
  stub: Buffer
  key: Key
  written: Buffer | null | undefined
  record?: Buffer | undefined
}

/** The place of a loop over an index. As a `Cursor`, it holds nothing of the backend's. */
export class IndexCursor<T> {
  readonly #open: (records: Records) => Awaitable<Query>
  readonly #pick: (records: Records, query: Query, found: Found) => Awaitable<T>
  readonly #values: boolean
  readonly #progress = newProgress()
  #left: number
  /** The next one last. */
  #page: Found[] = []
  #query: Query | undefined
  #more = true
  #sinceTurn = 0
  /** What the page was read from. */
  #source: object | undefined
  #epoch = 0

  constructor(
    open: (records: Records) => Awaitable<Query>,
    limit: number,
    values: boolean,
    pick: (records: Records, query: Query, found: Found) => Awaitable<T>,
  ) {
    this.#open = open
    this.#left = limit
    this.#values = values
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
    records.transaction.assertLive()
    // After the start, only the record that comes next can make the answer wrong.
    const coming = this.#page.at(-1)?.key
    const saved = this.#query && coming === undefined ? undefined : records.saveForIndexes(coming)
    return after(saved, () => this.#next(records))
  }

  #next(records: Records): Awaitable<IteratorResult<T, undefined>> {
    const { transaction } = records
    transaction.assertLive()
    const current = (transaction.changes ?? transaction) === this.#source && transaction.epoch === this.#epoch
    const found = this.#page.pop()
    if (this.done || (!found && current && !this.#more)) {
      this.#progress.exhausted ||= !this.done
      this.stop()
      return { done: true, value: undefined }
    }
    if (!found || !current || isRewritten(found, changeOf(transaction.layers, found.key)))
      return after(this.#fetch(records), () => this.next(records))
    this.#progress.last = found.place
    const result = transaction.atOneMoment(() => {
      if (isExpired(found.stub, transaction.now)) return undefined
      if (--this.#left === 0) this.#progress.stopped = true
      return after(this.#pick(records, this.#query as Query, found), (value) => ({
        done: false as const,
        value,
      }))
    })
    return after(result, (picked) => picked ?? this.next(records))
  }

  #fetch(records: Records): Awaitable<void> {
    const { transaction } = records
    const limit = Math.min(this.#left, PAGE)
    this.#sinceTurn += limit
    if (this.#sinceTurn > PAGE_ENTRIES) {
      this.#sinceTurn = 0
      return nextTurn().then(() => this.#fetch(records))
    }
    return after(this.#open(records), (whole) => {
      const { last } = this.#progress
      const query = last === undefined ? whole : beyond(whole, last)
      return after(take(transaction, query, limit, this.#progress), (entries) => {
        const page = entries.reverse().map(([place, stub]): Found => {
          const key = query.lens.keyOf(place)
          return { place, stub, key, written: changeOf(transaction.layers, key) }
        })
        const keys = this.#values && transaction.engine.remote ? page.map(({ key }) => key) : []
        return after(
          transaction.read(undefined, (state) => getMany(state, keys)),
          (fetched) => {
            for (const [at, record] of fetched.entries()) (page[at] as Found).record = record
            this.#query = query
            this.#page = page
            this.#more = page.length === limit
            this.#source = transaction.changes ?? transaction
            this.#epoch = transaction.epoch
          },
        )
      })
    })
  }
}

function isRewritten({ written }: Found, now: Buffer | null | undefined): boolean {
  return written && now ? !sameRecord(written, now) : written !== now
}
