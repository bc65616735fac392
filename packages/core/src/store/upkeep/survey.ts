import type { Loss, Remains } from '../../backends/contract.ts'
import { nextTurn } from '../../clock.ts'
import { isFault, quote, reasonOf, type ShelveError } from '../../errors.ts'
import { DAMAGED } from '../../kv/damage.ts'
import { isExpired } from '../../kv/expiry.ts'
import { beyond, EVERYTHING, type Key, keyToText, PREFIXES, RESERVED } from '../../kv/keys.ts'
import { PAGE_ENTRIES, type Reads } from '../../kv/pages.ts'
import type { EntryCodec } from '../../shelf/entry-codec.ts'
import type { Transaction } from '../../tx/transaction.ts'

/** What `store.check` and `store.recover` return. */
export interface Report {
  /** True if no problem was found. */
  ok: boolean
  /** How many keys were read, or by `recover` saved. */
  keys: number
  /** From `check`, the first 100 at most. One without a key concerns the file, or the range of keys that it names. */
  problems: { key?: string; message: string }[]
}

type Source = { readonly location: string; readonly expiring: boolean }

/** For one of the shelf's own keys whose record is damaged. */
export function damagedEntry(key: Key): string {
  if (key >= PREFIXES.backend)
    return 'the backlog of its indexes fails its checksum, which "shelvedb recover" mends'
  return `an entry in ${key.startsWith(PREFIXES.expiry) ? 'its index of expiry times' : 'one of its indexes'} fails its checksum`
}

/** The error with which reading an entry fails, if that is due to damage. */
export function damageIn(read: () => unknown): ShelveError | undefined {
  try {
    read()
  } catch (error) {
    if (isFault(error, 'CORRUPT')) return error
    // A value that only its own codec or program can read is not damaged.
    if (!isFault(error, 'UNSUPPORTED') && !isFault(error, 'TOO_LARGE')) throw error
  }
  return undefined
}

function describe({ reason, key, range }: Loss, location: string): Report['problems'][number] {
  const name = (bound: Key | undefined, otherwise: string) =>
    bound && bound < RESERVED ? quote(keyToText(bound)) : otherwise
  const problem = `${location} is damaged: ${reason}.`
  if (key !== undefined && key < RESERVED)
    return { key: keyToText(key), message: `Cannot read ${quote(keyToText(key))}. ${problem}` }
  if (!range || range.start >= RESERVED) return { message: problem }
  const keys = `Keys from ${name(range.start, 'the first')} to ${name(range.end, 'the last')}`
  return { message: `${problem} ${keys} may be missing, outdated or deleted ones.` }
}

/** Counts what is left of a shelf, and lists what is not. */
export class Survey {
  readonly report: Report = { ok: true, keys: 0, problems: [] }
  readonly #codec: EntryCodec
  readonly #most: number

  constructor(codec: EntryCodec, most: number) {
    this.#codec = codec
    this.#most = most
  }

  note(problem: Report['problems'][number]): void {
    this.report.ok = false
    if (this.report.problems.length < this.#most) this.report.problems.push(problem)
  }

  /** Returns the user's entries that are live and can be read. */
  sift(remains: Remains, { location, expiring }: Source): [Key, Buffer][] {
    if (!Array.isArray(remains)) {
      this.note(describe(remains, location))
      return []
    }
    const now = Date.now()
    return remains.filter(([key, record]) => {
      if (expiring && key >= RESERVED && record === DAMAGED)
        this.note(describe({ reason: damagedEntry(key) }, location))
      if (expiring && (key >= RESERVED || isExpired(record, now))) return false
      this.report.keys++
      const damage = damageIn(() => [this.#codec.decode(key, record), this.#codec.fromKey(key)])
      if (damage) this.note({ key: keyToText(key), message: damage.message })
      return !damage
    })
  }
}

export function lossOf(error: unknown, where: Omit<Loss, 'reason'>): Loss {
  if (!isFault(error, 'CORRUPT')) throw error
  return { reason: reasonOf(error), ...where }
}

async function entryOf(reader: Transaction, key: Key): Promise<Remains> {
  try {
    const record = await (await reader.stored()).get(key)
    return record ? [[key, record]] : { reason: 'it lists a key that it cannot find', key }
  } catch (error) {
    return lossOf(error, { key })
  }
}

/** A hash file that cannot list all of its keys may still walk through them, as far as the damage. */
async function* unlisted(reader: Transaction, loss: Loss): AsyncGenerator<Remains> {
  yield loss
  const view = await reader.stored()
  const seen = new Set<Key>()
  try {
    for (
      let key = view.nextKey?.(undefined);
      key !== undefined && !seen.has(key);
      key = view.nextKey?.(key)
    ) {
      seen.add(key)
      yield await entryOf(reader, key)
    }
  } catch (error) {
    if (!isFault(error, 'CORRUPT')) throw error
  }
}

/**
 * All that a backend's library gives. A page that fails is asked for in halves, down to one key without its value. If that
 * fails too, it comes from the other end, and what lies between is lost.
 */
export async function* remainsIn(reader: Transaction): AsyncGenerator<Remains> {
  let range = EVERYTHING
  for (let limit = PAGE_ENTRIES; ; ) {
    const reads: Reads = limit > 0 ? 'values' : 'keys'
    try {
      const { entries, more } = await reader.scan(range, limit || 1, reads)
      const last = entries.at(-1)?.[0]
      if (last === undefined) return
      yield reads === 'values' ? entries : await entryOf(reader, last)
      if (!more) return
      range = beyond(range, last)
      limit = Math.min(2 * limit || 1, PAGE_ENTRIES)
      await nextTurn()
    } catch (error) {
      const loss = lossOf(error, { range })
      if (limit > 0) limit >>= 1
      else if (!range.reverse) range = { ...range, reverse: true }
      else return yield* unlisted(reader, loss)
    }
  }
}
