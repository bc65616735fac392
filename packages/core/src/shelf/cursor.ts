import { type Awaitable, after } from '../awaitable.ts'
import type { Changes } from '../backends/changes.ts'
import type { Page, Reads } from '../backends/contract.ts'
import type { Key, Range } from '../backends/keys.ts'
import { beyond, PAGE_ENTRIES } from '../backends/pages.ts'
import { nextTurn } from '../clock.ts'
import { userPart } from './arguments.ts'
import type { DecodedTransaction } from './decoded-transaction.ts'
import type { Progress } from './transaction.ts'

const FIRST_PAGE = 128
const UNREAD: Page = { entries: [], more: true }

export type Pick<T> = (decoded: DecodedTransaction, key: Key, record: Buffer) => T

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
  #source: DecodedTransaction | Changes | undefined
  #epoch: number | undefined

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

  next(decoded: DecodedTransaction): Awaitable<IteratorResult<T, undefined>> {
    decoded.transaction.assertLive()
    const own = decoded.transaction.writer?.changes
    const source = own ?? decoded
    // After a commit, a rollback or a reopening, the rest of the page may be stale.
    const { epoch } = decoded.transaction
    if (source !== this.#source || epoch !== this.#epoch) this.#turnPage(UNREAD, source)
    this.#epoch = epoch
    while (!this.done) {
      const entry = this.#page[this.#at]
      if (entry) {
        this.#at++
        this.#sinceTurn++
        const [key, scanned] = entry
        this.#progress.last = key
        const written = own?.get(key)
        const record = decoded.live(written === undefined ? scanned : written)
        if (!record) continue
        if (--this.#left === 0) this.#progress.stopped = true
        return { done: false, value: this.#pick(decoded, key, record) }
      }
      this.#progress.exhausted = !this.#more
      if (!this.#more) break
      const fetched = this.#sinceTurn >= PAGE_ENTRIES ? this.#giveTurn() : this.#fetch(decoded, source)
      if (fetched) return fetched.then(() => this.next(decoded))
    }
    this.stop()
    return { done: true, value: undefined }
  }

  #giveTurn(): Promise<void> {
    this.#sinceTurn = 0
    return nextTurn()
  }

  #fetch(decoded: DecodedTransaction, source: DecodedTransaction | Changes): Awaitable<undefined> {
    const { transaction, codec } = decoded
    this.#turnPage(UNREAD, source)
    // Only a record says whether its key has expired. A first page can be exact; later ones have met some.
    const size = this.#pageSize === FIRST_PAGE ? Math.min(this.#left, FIRST_PAGE) : this.#pageSize
    this.#pageSize = PAGE_ENTRIES
    const progress = this.#progress
    const range = userPart(this.#range, codec)
    decoded.log?.addScan(range, progress)
    const page = transaction.scan(
      { ...range, progress },
      size,
      progress.values || codec.expiring ? 'values' : 'keys',
    )
    return after(page, (read) => this.#turnPage(read, source))
  }

  #turnPage({ entries, more }: Page, source: DecodedTransaction | Changes): undefined {
    const last = this.#page[this.#at - 1]
    if (last) this.#range = beyond(this.#range, last[0])
    this.#page = entries
    this.#at = 0
    this.#more = more
    this.#source = source
  }
}
