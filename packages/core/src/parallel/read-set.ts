import { type Awaitable, after } from '../awaitable.ts'
import type { Changes } from '../backends/changes.ts'
import type { Page, Reads } from '../backends/contract.ts'
import type { Key, Range } from '../backends/keys.ts'
import { fault } from '../errors.ts'
import { getMany } from '../shelf/overlay.ts'
import type { Detail, Readable, Scan } from '../shelf/transaction.ts'
import type { Change } from './conflict.ts'
import { KeyReads, type Reading } from './key-reads.ts'
import { RangeReads } from './range-reads.ts'

/** Keys, counts and pages of scans together. */
export const MOST_READS = 100_000
/** A key counts once more for each time that it has this many bytes. */
const LONG_KEY = 2048

export function tooManyReads(): Error {
  const problem = `A transaction that writes in parallel may read or lock ${MOST_READS} keys at most, where a scan counts once for each page.`
  const advice = "Read with a scan, call sync() now and then, or do this work with writers: 'single'."
  return fault('TOO_LARGE', `${problem} ${advice}`)
}

/**
 * What a transaction has read, as its user saw it. It leaves out the expiry index and expired keys, which ShelveDB
 * changes of its own accord. Past its limit it forgets everything, and the transaction can no longer be checked.
 */
export class ReadSet {
  overflowed = false
  readonly #reading: Reading
  #keys: KeyReads
  #ranges: RangeReads | undefined
  /** The keys that were read before a `sync`. They matter only if they are written without being read again. */
  #earlier: KeyReads | undefined
  #surcharge = 0

  constructor(reading: Reading) {
    this.#reading = reading
    this.#keys = new KeyReads(reading)
  }

  get keys(): Key[] {
    return [...this.#keys.seen.keys()]
  }

  /** Roughly how many entries a check goes through. */
  get weight(): number {
    return this.#keys.seen.size + (this.#ranges?.weight ?? 0)
  }

  /** Until then, time alone changes nothing that was read. */
  get firstExpiry(): number {
    return Math.min(this.#keys.firstExpiry, this.#ranges?.firstExpiry ?? Number.POSITIVE_INFINITY)
  }

  addKey(key: Key, record: Buffer | undefined, detail?: Detail): void {
    if (this.overflowed || detail === 'bookkeeping') return
    this.#surcharge += Math.floor(key.length / LONG_KEY)
    this.#keys.add(key, record, detail)
    this.#bound()
  }

  /** As `addKey`, in the place of any other read of the key. */
  relyOn(key: Key, record: Buffer): void {
    if (!this.overflowed) this.#keys.set(key, record)
  }

  addPage(scan: Scan, page: Page, reads: Reads): void {
    if (this.overflowed || scan.bookkeeping) return
    this.#ranges ??= new RangeReads(this.#reading.expiring)
    this.#ranges.addPage(scan, page, reads, this.#reading.now)
    this.#bound()
  }

  addCount(view: Readable, range: Range, stored: number): Awaitable<void> {
    if (this.overflowed) return
    this.#ranges ??= new RangeReads(this.#reading.expiring)
    return after(this.#ranges.addCount(view, range, stored, this.#reading.now), () => this.#bound())
  }

  /** What `view` has otherwise at the time `at` than it was read, if anything. A commit gives its `writes`. */
  changeIn(view: Readable, at: number, writes?: Changes): Awaitable<Change | undefined> {
    if (this.overflowed) throw tooManyReads()
    const { keys } = this
    const reads = this.#keys
    const ranges = this.#ranges
    return after(getMany(view, keys), (records): Awaitable<Change | undefined> => {
      const [first, ...others] = keys.filter((key, index) => !reads.holds(key, records[index], at))
      if (first !== undefined && !(writes && others.length === 0 && reads.updatedInVain(first, writes, at)))
        return { keys: [first, ...others], expired: reads.lapsed(first, at) }
      return ranges?.firstChanged(view, at).then((range) => range && { range })
    })
  }

  /** Before a commit: a write must not rest on a value that was read before a `sync` and has changed since. */
  recall(changes: Changes): void {
    if (!this.#earlier) return
    for (const key of changes.keys()) {
      const seen = this.#earlier.seen.get(key)
      const again = this.#keys.seen.get(key)
      const onlyPresence = again && !again.record && seen?.record
      if (seen !== undefined && (again === undefined || onlyPresence)) this.#keys.seen.set(key, seen)
    }
  }

  /** After a `sync`, which committed `changes`. */
  restart(changes: Changes): void {
    const fits = this.#earlier && this.#earlier.seen.size + this.#keys.seen.size <= MOST_READS
    const earlier = fits && this.#earlier ? this.#earlier : new KeyReads(this.#reading)
    for (const [key, seen] of this.#keys.seen) earlier.seen.set(key, seen)
    earlier.follow(changes)
    this.#forget()
    this.#earlier = earlier
    this.overflowed = false
  }

  #bound(): void {
    if (this.#keys.seen.size + (this.#ranges?.size ?? 0) + this.#surcharge <= MOST_READS) return
    this.#forget()
    this.overflowed = true
  }

  #forget(): void {
    this.#keys = new KeyReads(this.#reading)
    this.#ranges = undefined
    this.#surcharge = 0
  }
}
