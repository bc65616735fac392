import { type Awaitable, after } from '../awaitable.ts'
import { fault, isFault, quote, type ShelveError } from '../errors.ts'
import { DAMAGED } from '../kv/damage.ts'
import { EXPIRING, withExpiry } from '../kv/expiry.ts'
import { contains, type Key, keyToText, PREFIXES, prefixed, type Range, textToKey } from '../kv/keys.ts'
import type { Lens, Scannable } from '../kv/lens.ts'
import { type Page, pagesOf, type Readable } from '../kv/pages.ts'
import { type Definition, idOf } from './definition.ts'
import { tuplesIn } from './fields.ts'
import { NULL } from './order.ts'
import { fitted, fittedRange, KEPT, scanFitted } from './stored.ts'

/*
 * An index is a sorted set of places. A place is a tuple and then a record's key. A tuple is the index's prefix and the
 * record's fields, each ended by a zero. A group is the beginning of a tuple, up to any of those zeros.
 *
 * Each place is stored as an entry of that name, unless its tuple is a claim: one that no other record may have. Then the
 * tuple alone is the name, so that one read finds its holder. An entry's record is its user's expiry, a zero, and
 * whatever the name lacks of the place.
 *
 * A group may have a tally of its places. It gets one when a record with a rare kind of key joins it. So a small group
 * seldom costs a write, and a large one is all but sure to have its tally.
 */

export type Decode = (key: Key, record: Buffer) => unknown

/** No field and no key begins with this byte. */
export const PAST = '\xff'
const ONLY_ZERO = Buffer.alloc(1)
const EXPIRY_BYTES = 7
const ONE_KEY_IN = 256

export const groupRange = (group: Key): Range => ({ start: group, end: group + PAST, reverse: false })
export const tallyName = (group: Key): Key => fitted(PREFIXES.tally + group.slice(PREFIXES.index.length))
export const tallyRecord = (count: number, group: Key): Buffer =>
  Buffer.from(`${count} ${group.slice(KEPT)}`, 'latin1')

export const isToken = (name: Key): boolean => name.startsWith(PREFIXES.build) && !name.includes('\0')

export function groupOfTally(name: Key, record: Buffer): Key {
  const rest = record.toString('latin1', record.indexOf(' ') + 1)
  return PREFIXES.index + name.slice(PREFIXES.tally.length, KEPT) + rest
}

/** By FNV-1a. */
export function startsTallies(key: Key): boolean {
  let hash = 0x811c9dc5
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193)
  return (hash >>> 16) % ONE_KEY_IN === 0
}

/** One index: which entries a record has, and how those are stored. */
export class Index implements Lens {
  readonly definition: Definition
  readonly name: string
  readonly id: string
  readonly keys: Range
  /** The group of all its places. */
  readonly prefix: Key
  /** The name of its build's token, with which the names of the marks begin. */
  readonly token: Key
  readonly tuplesOf: (key: Key, value: unknown) => Key[]
  readonly #decode: Decode

  constructor(definition: Definition, decode: Decode) {
    this.definition = definition
    this.name = definition.name
    this.id = idOf(definition)
    const prefix = textToKey(definition.keys.slice(0, -1))
    this.keys = { start: prefix, end: prefix + PAST, reverse: false }
    this.prefix = `${PREFIXES.index}${this.id}\0`
    this.token = PREFIXES.build + this.id
    this.tuplesOf = tuplesIn(definition, this.prefix)
    this.#decode = decode
  }

  /** Where all that belongs to it is stored. */
  get extent(): [entries: Range, tallies: Range, build: Range] {
    return [prefixed(this.prefix), prefixed(tallyName(this.prefix)), prefixed(this.token)]
  }

  markOf(key: Key): Key {
    return fitted(`${this.token}\0${key}`)
  }

  /** Undefined if this store cannot tell. */
  tuplesOfRecord(key: Key, record: Buffer): Key[] | undefined {
    try {
      return this.tuplesOf(key, this.#decode(key, record))
    } catch {
      return undefined
    }
  }

  isClaim(tuple: Key): boolean {
    return this.definition.unique && !tuple.includes(`\0${NULL}\0`)
  }

  /** Where the tuple of a place ends, or 0 if it is a mere group. */
  tupleEnd(place: Key): number {
    let end = this.prefix.length
    for (let left = this.definition.by.length; left > 0 && end > 0; left--) end = place.indexOf('\0', end) + 1
    return end
  }

  keyOf(place: Key): Key {
    return place.slice(this.tupleEnd(place))
  }

  /** The groups of a tuple that may have more than one place. */
  groupsOf(tuple: Key): Key[] {
    const groups = [this.prefix]
    for (let end = this.prefix.length; end < tuple.length; ) {
      end = tuple.indexOf('\0', end) + 1
      if (end < tuple.length || !this.isClaim(tuple)) groups.push(tuple.slice(0, end))
    }
    return groups
  }

  nameOf(tuple: Key, key: Key): Key {
    return fitted(this.isClaim(tuple) ? tuple : tuple + key)
  }

  recordOf(tuple: Key, key: Key, expiry: number | undefined): Buffer {
    const named = Math.min(this.isClaim(tuple) ? tuple.length : tuple.length + key.length, KEPT)
    const rest = (tuple + key).slice(named)
    const record = rest === '' ? ONLY_ZERO : Buffer.from(`\0${rest}`, 'latin1')
    return expiry === undefined ? record : withExpiry(record, expiry)
  }

  placeOf(name: Key, record: Buffer): Key {
    if (record === DAMAGED) throw this.damaged('an entry fails its checksum')
    const start = record[0] === EXPIRING ? EXPIRY_BYTES + 1 : 1
    if (record.length === start && name.length <= KEPT) return name
    return name.slice(0, KEPT) + record.toString('latin1', start)
  }

  countIn(tally: Buffer): number {
    if (tally === DAMAGED) throw this.damaged('a tally fails its checksum')
    return Number.parseInt(tally.toString('latin1'), 10)
  }

  damaged(reason: string): ShelveError {
    const advice = 'Drop it with "shelvedb drop-index", and start the app again, which builds it anew.'
    return fault('CORRUPT', `The index ${quote(this.name)} is damaged: ${reason}. ${advice}`, {
      index: this.name,
    })
  }

  duplicate(key: Key, holder: Key): ShelveError {
    const [name, other] = [keyToText(key), keyToText(holder)]
    const problem = `Cannot store ${quote(name)}: ${quote(other)} has the same value in the unique index ${quote(this.name)}.`
    return fault('DUPLICATE', problem, { key: name, index: this.name })
  }

  // As a lens.

  over(shelf: Readable): Scannable {
    return {
      scan: (range, limit) => this.scan(shelf, range, limit),
      count: (range) => this.#count(shelf, range),
    }
  }

  stored(range: Range): Range {
    // A claim's entry comes before its place.
    const tuple = this.definition.unique ? range.start.slice(0, this.tupleEnd(range.start)) : ''
    return fittedRange(tuple !== '' && this.isClaim(tuple) ? { ...range, start: tuple } : range)
  }

  share(range: Range, key: Key, record: Buffer): number | undefined {
    return this.tuplesOfRecord(key, record)?.filter((tuple) => contains(range, tuple + key)).length
  }

  scan(shelf: Readable, range: Range, limit: number): Awaitable<Page> {
    const claim = this.claimIn(range)
    if (claim !== undefined) {
      return after(shelf.get(claim), (record) => ({
        entries: record ? [[this.placeOf(claim, record), record]] : [],
        more: false,
      }))
    }
    return scanFitted(shelf, this.stored(range), limit, (name, record) => {
      const place = this.placeOf(name, record)
      return contains(range, place) ? place : undefined
    })
  }

  /** If the range is that of one claim, the name of its entry. */
  claimIn({ start, end }: Range): Key | undefined {
    const isClaim = this.isClaim(start) && end === start + PAST && this.tupleEnd(start) === start.length
    return isClaim ? fitted(start) : undefined
  }

  /** It goes through every place, whatever the tally says. */
  async countByScan(shelf: Readable, range: Range): Promise<number> {
    let count = 0
    for await (const page of pagesOf(this.over(shelf), range)) count += page.length
    return count
  }

  #count(shelf: Readable, range: Range): Awaitable<number> {
    const { start, end = '' } = range
    const untallied = () =>
      Math.max(start.length, end.length) <= KEPT ? shelf.count(range) : this.countByScan(shelf, range)
    if (this.claimIn(range) !== undefined)
      return after(this.scan(shelf, range, 1), ({ entries }) => entries.length)
    if (end !== start + PAST) return untallied()
    return after(shelf.get(tallyName(start)), (tally) => (tally ? this.countIn(tally) : untallied()))
  }
}

/** Whether the error says that a record's entries can be found only by searching for them. */
export function isLost(record: Buffer, error: unknown): boolean {
  return record === DAMAGED || isFault(error, 'INVALID_VALUE')
}
