import { type Awaitable, after } from '../../awaitable.ts'
import { fault } from '../../errors.ts'
import type { Changes } from '../../kv/changes.ts'
import type { Count } from '../../kv/expiry.ts'
import type { Key, Range } from '../../kv/keys.ts'
import { getMany, type Page, type Readable, type Reads } from '../../kv/pages.ts'
import type { Difference } from '../conflict.ts'
import { KeyReads, type Reading } from './key-reads.ts'
import type { Depth, Progress } from './progress.ts'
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
 * What a transaction has read, as its user saw it. It leaves out expired keys, which ShelveDB
 * deletes of its own accord. Past its limit it forgets everything, and the transaction can no longer be checked.
 */
export class ReadSet {
  overflowed = false
  readonly #expiring: boolean
  readonly #reading: Reading
  #keys: KeyReads
  #ranges: RangeReads | undefined
  /** The keys that were read before a `sync`. They matter only if they are written without being read again. */
  #earlier: KeyReads | undefined
  #surcharge = 0
  readonly #most: number

  constructor(expiring: boolean, reading: Reading, most: number = MOST_READS) {
    this.#most = most
    this.#expiring = expiring
    this.#reading = reading
    this.#keys = new KeyReads(expiring, reading)
  }

  get keys(): Key[] {
    return [...this.#keys.seen.keys()]
  }

  get empty(): boolean {
    return this.#keys.seen.size === 0 && !this.#ranges && !this.overflowed
  }

  /** Roughly how many entries a check goes through. */
  get weight(): number {
    return this.#keys.seen.size + (this.#ranges?.weight ?? 0)
  }

  /** Until then, time alone changes nothing that was read. */
  get firstExpiry(): number {
    return Math.min(this.#keys.firstExpiry, this.#ranges?.firstExpiry ?? Number.POSITIVE_INFINITY)
  }

  addKey(key: Key, record: Buffer | undefined, depth: Depth): void {
    if (this.overflowed) return
    this.#surcharge += Math.floor(key.length / LONG_KEY)
    this.#keys.add(key, record, depth)
    this.#bound()
  }

  /** As `addKey`, in the place of any other read of the key. */
  relyOn(key: Key, record: Buffer): void {
    if (!this.overflowed) this.#keys.set(key, record)
  }

  addPage(range: Range, page: Page, reads: Reads, progress: Progress | undefined): void {
    if (this.overflowed) return
    this.#ranges ??= new RangeReads(this.#expiring)
    this.#ranges.addPage(range, page, reads, progress, this.#reading.now)
    this.#bound()
  }

  /** For a page that is read again and again under one `name`, and is always the same. */
  addOnce(name: string, read: () => [Range, Page]): void {
    if (this.#ranges?.once.has(name)) return
    this.addPage(...read(), 'keys', undefined)
    this.#ranges?.once.add(name)
  }

  addCount(range: Range, counted: Count): void {
    if (this.overflowed) return
    this.#ranges ??= new RangeReads(this.#expiring)
    this.#ranges.addCount(range, counted, this.#reading.now)
    this.#bound()
  }

  /** What `view` has otherwise at the time `at` than it was read, if anything. A commit gives its `writes`. */
  changeIn(view: Readable, at: number, writes?: Changes): Awaitable<Difference | undefined> {
    if (this.overflowed) throw tooManyReads()
    const { keys } = this
    const reads = this.#keys
    const ranges = this.#ranges
    return after(getMany(view, keys), (records): Awaitable<Difference | undefined> => {
      const [first, ...others] = keys.filter((key, index) => !reads.holds(key, records[index], at))
      if (first !== undefined && !(writes && others.length === 0 && reads.updatedInVain(first, writes, at)))
        return { keys: [first, ...others], expired: reads.lapsed(first, at) }
      return ranges?.firstChanged(view, at).then((range) => range && { range })
    })
  }

  /** For a transaction that has ended, and whose reads will be checked again and again. */
  finishRanges(): ReturnType<RangeReads['finish']> {
    return this.#ranges?.finish() ?? []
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
    const earlier = fits && this.#earlier ? this.#earlier : new KeyReads(this.#expiring, this.#reading)
    for (const [key, seen] of this.#keys.seen) earlier.seen.set(key, seen)
    earlier.follow(changes)
    this.reset()
    this.#earlier = earlier
  }

  reset(): void {
    this.#keys = new KeyReads(this.#expiring, this.#reading)
    this.#ranges = this.#earlier = undefined
    this.#surcharge = 0
    this.overflowed = false
  }

  #bound(): void {
    if (this.#keys.seen.size + (this.#ranges?.size ?? 0) + this.#surcharge <= this.#most) return
    this.reset()
    this.overflowed = true
  }
}
