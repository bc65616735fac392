import { type Awaitable, after } from '../awaitable.ts'
import type { Page, Reads } from '../backends/contract.ts'
import type { Key, Range } from '../backends/keys.ts'
import { getMany } from '../shelf/overlay.ts'
import type { Detail, Readable, Scan } from '../shelf/transaction.ts'
import type { ReadSet } from './read-set.ts'

export interface Source {
  readonly reads: ReadSet
  /** A state that agrees with all that was read. If `keys` are given, nothing else will be asked of it. */
  view(keys?: readonly Key[]): Awaitable<Readable>
}

/** Passes reads on to a transaction's current state, and notes each in its read set. */
export class NotingView implements Readable {
  /** Whether a read is under way. */
  busy = false
  readonly #source: Source

  constructor(source: Source) {
    this.#source = source
  }

  get(key: Key, detail?: Detail): Awaitable<Buffer | undefined> {
    return this.#read(
      [key],
      (view) => view.get(key),
      (record) => this.#source.reads.addKey(key, record, detail),
    )
  }

  getMany(keys: Key[], detail?: Detail): Awaitable<(Buffer | undefined)[]> {
    return this.#read(
      keys,
      (view) => getMany(view, keys),
      (records) => {
        for (const [at, key] of keys.entries()) this.#source.reads.addKey(key, records[at], detail)
      },
    )
  }

  scan(scan: Scan, limit: number, reads: Reads): Awaitable<Page> {
    return this.#read(
      undefined,
      (view) => view.scan(scan, limit, reads),
      (page) => this.#source.reads.addPage(scan, page, reads),
    )
  }

  count(range: Range): Awaitable<number> {
    return this.#read(
      undefined,
      (view) => view.count(range),
      (stored, view) => this.#source.reads.addCount(view, range, stored),
    )
  }

  #read<T>(
    keys: readonly Key[] | undefined,
    read: (view: Readable) => Awaitable<T>,
    note: (found: T, view: Readable) => Awaitable<void>,
  ): Awaitable<T> {
    const result = after(this.#source.view(keys), (view) =>
      after(read(view), (found) => after(note(found, view), () => found)),
    )
    if (!(result instanceof Promise)) return result
    this.busy = true
    return result.finally(() => {
      this.busy = false
    })
  }
}
