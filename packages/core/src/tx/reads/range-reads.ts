import type { Hash } from 'node:crypto'
import { nextTurn } from '../../clock.ts'
import { newDigest } from '../../digest.ts'
import { type Count, countKeys, expiryOf, isExpired } from '../../kv/expiry.ts'
import { before, contains, type Range, through } from '../../kv/keys.ts'
import { type Selection, seenThrough } from '../../kv/lens.ts'
import { type Page, pagesOf, type Readable, type Reads } from '../../kv/pages.ts'
import { type Progress, reached } from './progress.ts'

/** With more unfinished scans than this, the oldest counts as having read all of its page. */
const MOST_OPEN_PAGES = 8
/** A check gives the event loop a turn after this many entries. */
const ENTRIES_PER_TURN = 10_000

// Expired keys are left out of counts and digests, so that purging them changes nothing.
type Counted = { range: Selection; count: number }
type Scanned = { range: Selection; values: boolean; digest: string }
type OpenPage = { range: Range; values: boolean; at: number; entries: Page['entries'] }

/** What a transaction has seen of ranges: a number for each count, and a digest for each page of a scan. */
export class RangeReads {
  /** How many entries a check would go through. */
  weight = 0
  /** None of the keys that were seen expires before this. */
  firstExpiry: number = Number.POSITIVE_INFINITY
  /** The names of the pages that need not be added again. */
  readonly once: Set<string> = new Set()
  readonly #expiring: boolean
  readonly #done: (Counted | Scanned)[] = []
  /** The newest page of each scan. Only the part that the scan's user has reached was read. */
  readonly #open = new Map<Progress, OpenPage>()

  constructor(expiring: boolean) {
    this.#expiring = expiring
  }

  get size(): number {
    return this.#done.length + this.#open.size
  }

  addPage(
    asked: Range,
    { entries, more }: Page,
    reads: Reads,
    progress: Progress | undefined,
    at: number,
  ): void {
    const last = more ? entries.at(-1) : undefined
    const range = last ? through(asked, last[0]) : asked
    const page = { range, at, values: progress?.values ?? reads === 'values', entries }
    this.weight += entries.length + 1
    for (const [, record] of this.#expiring ? entries : []) {
      const expiry = expiryOf(record) ?? 0
      if (expiry > at && expiry < this.firstExpiry) this.firstExpiry = expiry
    }
    if (progress) this.#turnPage(progress, asked, page)
    else this.#close(page, range)
  }

  addCount(range: Range, { stored, live }: Count, at: number): void {
    this.weight += stored + 1
    // A count does not show when its keys expire.
    if (stored > 0) this.firstExpiry = Math.min(this.firstExpiry, at + 1)
    this.#done.push({ range, count: live })
  }

  /** For a transaction that has ended. Returns each range, and whether it was counted. */
  finish(): { range: Selection; counted: boolean }[] {
    this.#done.push(...this.#reached())
    this.#open.clear()
    return this.#done.map((read) => ({ range: read.range, counted: 'count' in read }))
  }

  /** The first range that `view` has otherwise at the time `at`. */
  async firstChanged(view: Readable, at: number): Promise<Selection | undefined> {
    const open = this.#reached()
    let sinceTurn = 0
    for (const read of [...open, ...this.#done]) {
      const { range } = read
      if ('count' in read) {
        if ((await countKeys(view, range, this.#expiring ? at : undefined)).live !== read.count) return range
        continue
      }
      const hash = newDigest()
      for await (const entries of pagesOf(seenThrough(range, view), range)) {
        this.#feed(hash, entries, { at, values: read.values })
        sinceTurn += entries.length
        if (sinceTurn < ENTRIES_PER_TURN) continue
        sinceTurn = 0
        await nextTurn()
      }
      if (hash.digest('binary') !== read.digest) return range
    }
    return undefined
  }

  #reached(): Scanned[] {
    return [...this.#open].flatMap(([progress, page]) => this.#digest(page, reached(page.range, progress)))
  }

  #turnPage(progress: Progress, asked: Range, page: OpenPage): void {
    const previous = this.#open.get(progress)
    // The scan goes on from here, so it has passed all before.
    if (previous && !asked.reverse) this.#close(previous, before(previous.range, asked.start))
    else if (previous && asked.end !== undefined) this.#close(previous, through(previous.range, asked.end))
    this.#open.delete(progress)
    this.#open.set(progress, page)
    for (const [oldest, itsPage] of this.#open) {
      if (this.#open.size <= MOST_OPEN_PAGES) break
      this.#close(itsPage, oldest.stopped ? reached(itsPage.range, oldest) : itsPage.range)
      this.#open.delete(oldest)
    }
  }

  #close(page: OpenPage, range: Range | undefined): void {
    this.#done.push(...this.#digest(page, range))
  }

  #digest(page: OpenPage, range: Range | undefined): Scanned[] {
    if (!range || (range.end !== undefined && range.end <= range.start)) return []
    const hash = newDigest()
    const entries = page.entries.filter(([key]) => contains(range, key))
    this.#feed(hash, entries, page)
    return [{ range, values: page.values, digest: hash.digest('binary') }]
  }

  #feed(hash: Hash, entries: Page['entries'], { at, values }: { at: number; values: boolean }): void {
    for (const [key, record] of entries) {
      if (this.#expiring && isExpired(record, at)) continue
      hash.update(`${key.length},${values ? record.length : 0},${key}`, 'latin1')
      if (values) hash.update(record)
    }
  }
}
