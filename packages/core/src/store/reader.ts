import type { Awaitable } from '../awaitable.ts'
import type { Page, Reads, View } from '../backends/contract.ts'
import type { Key, Range } from '../backends/keys.ts'
import { lastingJson } from '../codecs/record.ts'
import { fault } from '../errors.ts'
import type { Link } from '../list.ts'
import { getMany } from '../shelf/overlay.ts'
import type { Transaction } from '../shelf/transaction.ts'
import type { TextCache } from './text-cache.ts'

/** A transaction that its database may have to end. */
export interface Running {
  readonly transaction: Transaction
  readonly endsItself: boolean
}

export interface Owner {
  readonly cache: TextCache
  begun(running: Running): Link<Running>
  ended(link: Link<Running>): void
}

export function endedError(): Error {
  return fault(
    'CLOSED',
    'The transaction was rolled back: its store was closed, or its request ran out of time.',
  )
}

export class Reader implements Transaction, Running {
  readonly writer: undefined = undefined
  readonly now: number = Date.now()
  readonly onlySnapshot: boolean
  readonly endsItself: boolean
  readonly #owner: Owner
  readonly #hold: { release(): void }
  readonly #link: Link<Running>
  #view: View | undefined

  /** `hold` is what keeps the view consistent: a snapshot, or the lock. */
  constructor(owner: Owner, view: View, hold: { release(): void }, endsItself: boolean) {
    this.onlySnapshot = Object.is(view, hold)
    this.endsItself = endsItself
    this.#owner = owner
    this.#link = owner.begun(this)
    this.#view = view
    this.#hold = hold
  }

  get transaction(): this {
    return this
  }

  cached(key: Key): string | undefined {
    const { revision } = this.assertLive()
    return revision === undefined ? undefined : this.#owner.cache.get(revision, key)
  }

  offer(key: Key, record: Buffer): void {
    const { revision } = this.assertLive()
    const { cache } = this.#owner
    const text = revision !== undefined && cache.wants(revision, record) && lastingJson(record)
    if (text) cache.keep(key, text)
  }

  get(key: Key): Awaitable<Buffer | undefined> {
    return this.assertLive().get(key)
  }

  getMany(keys: Key[]): Awaitable<(Buffer | undefined)[]> {
    return getMany(this.assertLive(), keys)
  }

  scan(range: Range, limit: number, reads: Reads): Awaitable<Page> {
    return this.assertLive().scan(range, limit, reads)
  }

  count(range: Range): Awaitable<number> {
    return this.assertLive().count(range)
  }

  nextKey(key: Key | undefined): Key | undefined {
    return this.assertLive().nextKey?.(key)
  }

  check(): Awaitable<void> {
    return this.assertLive().check?.()
  }

  holds(key?: Key): boolean {
    return key === undefined && this.#view !== undefined && !this.onlySnapshot
  }

  assertLive(): View {
    const view = this.#view
    if (!view || view.failure) throw view?.failure ?? endedError()
    return view
  }

  commit(): void {
    this.rollback()
  }

  rollback(): void {
    if (!this.#view) return
    this.#view = undefined
    this.#hold.release()
    this.#owner.ended(this.#link)
  }
}
