import { type Awaitable, after } from '../awaitable.ts'
import type { ShelveError } from '../errors.ts'
import { contains, type Key, type Range } from '../kv/keys.ts'
import { PAGE_ENTRIES, pagesOf } from '../kv/pages.ts'
import { ReadLog } from '../shelf/read-log.ts'
import type { Records, WriteGuard } from '../shelf/records.ts'
import { changed } from '../tx/conflict.ts'
import { KeyReads } from '../tx/reads/key-reads.ts'
import { type Depth, VALUE } from '../tx/reads/progress.ts'
import { MOST_READS } from '../tx/reads/read-set.ts'
import type { Risk } from './warnings.ts'

const WAY_OUT = 'Call shelf.lock before you read the key, or read it again afterwards.'
const ADVICE = { key: WAY_OUT, range: WAY_OUT }

/**
 * Guards the writer that has taken the place of a request's reader. Others can commit between the two, so a write of a key that only
 * the reader has read may undo their work. After `lock`, such a write is a conflict if the key has changed. Otherwise it
 * goes through with a warning, because that is also how programs fill a cache.
 */
export class Promotion implements WriteGuard {
  conflict: ShelveError | undefined = undefined
  /** What the writer has read, or has been allowed to write. */
  readonly log: ReadLog = new ReadLog()
  readonly #reader: Records
  readonly #before: ReadLog
  readonly #seen: KeyReads
  readonly #warn: (key: Key, risk: Risk) => void
  /** The locked keys that have changed since the reader saw them. */
  readonly #outdated = new Set<Key>()
  /** With writeback, the keys whose values the writer has chosen itself. */
  readonly #written = new Set<Key>()
  #locked = false

  constructor(reader: Records, before: ReadLog, warn: (key: Key, risk: Risk) => void) {
    this.#reader = reader
    this.#before = before
    this.#warn = warn
    this.#seen = new KeyReads(reader.transaction.engine.expiring, {
      now: reader.transaction.now,
      guards: () => false,
    })
  }

  /** Fetches what the reader has seen. Call it before the reader ends. */
  async remember(): Promise<void> {
    const { transaction } = this.#reader
    const before = this.#before
    const keep = (key: Key, record: Buffer | undefined, depth: Depth) => {
      before.overflowed ||= this.#seen.seen.size >= MOST_READS
      this.#seen.add(key, record, depth)
    }
    before.freeze()
    try {
      const keys = [...before.keys]
      for (let at = 0; at < keys.length && !before.overflowed; at += PAGE_ENTRIES) {
        const some = keys.slice(at, at + PAGE_ENTRIES)
        const records = await transaction.getMany(some.map(([key]) => key))
        for (const [index, [key, depth]] of some.entries()) keep(key, records[index], depth)
      }
      for (const [range, depth] of before.ranges()) {
        for await (const page of pagesOf(transaction, range)) {
          if (before.overflowed) return
          for (const [key, record] of page) keep(key, record, depth)
        }
      }
    } catch {
      // The snapshot is lost, which need not stop the writer.
      before.overflowed = true
    }
  }

  /** With writeback, the writer takes over the reader's object of each locked key, unless that is out of date. */
  locked(writer: Records, keys: readonly Key[]): Awaitable<void> {
    this.#locked = true
    const { transaction } = writer
    const read = keys.filter(
      (key) => writer.codec.writeback && this.#before.depthOf(key) === VALUE && this.log.depthOf(key) < VALUE,
    )
    if (read.length === 0 || this.#before.overflowed) return
    return after(transaction.getMany(read), (records) => {
      for (const [at, key] of read.entries()) {
        if (this.#seen.holds(key, records[at], transaction.now)) writer.adoptObject(this.#reader, key)
        else this.#outdated.add(key)
      }
    })
  }

  writing({ transaction, codec }: Records, key: Key): Awaitable<void> {
    if (codec.writeback) this.#written.add(key)
    const before = this.#before
    if (this.log.overflowed || this.log.depthOf(key) >= (before.overflowed ? VALUE : before.depthOf(key)))
      return
    const settle = () => this.log.addKey(key, VALUE)
    if (before.overflowed || !this.#locked) {
      this.#warn(key, before.overflowed ? 'unchecked' : 'unread')
      return settle()
    }
    return after(transaction.get(key), (record) => {
      const { now } = transaction
      if (!this.#seen.holds(key, record, now)) throw this.#fail(key, this.#seen.lapsed(key, now))
      settle()
    })
  }

  async clearing(writer: Records, range: Range): Promise<void> {
    const check = (key: Key) => contains(range, key) && this.writing(writer, key)
    for (const key of this.#seen.seen.keys()) await check(key)
    if (this.#before.overflowed) return
    // Keys that others have added to a range since it was scanned.
    for (const [scanned] of this.#before.ranges())
      for await (const page of pagesOf(writer.transaction, scanned))
        for (const [key] of page) await check(key)
  }

  committing(): void {
    for (const key of this.#reader.changedObjects()) {
      if (this.#outdated.has(key) && this.log.depthOf(key) < VALUE) throw this.#fail(key, false)
      if (!this.#written.has(key)) this.#warn(key, 'in place')
    }
  }

  #fail(key: Key, expired: boolean): ShelveError {
    this.conflict ??= changed(this.#reader.transaction.engine.location, { keys: [key], expired }, ADVICE)
    return this.conflict
  }
}
