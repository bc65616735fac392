import type { Change, Layer } from '../../kv/changes.ts'
import type { Gaps } from '../../kv/gaps.ts'
import { type Key, PREFIXES, type Range } from '../../kv/keys.ts'
import type { Readable } from '../../kv/pages.ts'
import { type SortedMap, sortedMap, within } from '../../kv/sorted.ts'

/** A change is logged as the length of its key, one more than that of its record or 0 for a deletion, the key and the record. */
const HEADER = 6
const DELETED = -1

/** A generation as one snapshot has it. `growth` is how many keys it adds to a range of an embedded state below it. */
export type Part = Layer & { growth(range: Range, below: Pick<Readable, 'get'>): number }

export const loggedSize = ([key, record]: Change): number => HEADER + key.length + (record?.length ?? 0)

export function logRecord(changes: readonly Change[], bytes: number): Buffer {
  const log = Buffer.allocUnsafe(bytes)
  let at = 0
  for (const [key, record] of changes) {
    at = log.writeUInt32LE(record ? record.length + 1 : 0, log.writeUInt16LE(key.length, at))
    for (let index = 0; index < key.length; index++) log[at++] = key.charCodeAt(index)
    if (record) log.set(record, at)
    at += record?.length ?? 0
  }
  return log
}

/** One change of a key: in which of the log's records it stands, where, and the key's change before it. */
type Version = { readonly log: number; readonly at: number; readonly earlier: Version | undefined }
/** `below` is whether the state under the generation has the key, once a count has asked. */
type Logged = { newest: Version; below: boolean | undefined }

/**
 * A run of the backlog's records, as far as this thread has read it. It only grows, so snapshots of any age can share it.
 * What lies below it reads the same for as long as it exists, so all that they find out about that is shared too.
 */
export class Generation {
  readonly #logs: Buffer[] = []
  readonly #keys = new Map<Key, Logged>()
  readonly #sorted: SortedMap<Logged> = sortedMap()
  /** Only scans and counts need the order, so keys wait here for the next one. */
  #unsorted: Key[] = []
  /** Those of all its records. */
  #gaps: Gaps | undefined

  /** How many records it has read. */
  get length(): number {
    return this.#logs.length
  }

  append(record: Buffer): void {
    const log = this.#logs.push(record) - 1
    for (let at = 0; at < record.length; ) {
      const keyEnd = at + HEADER + record.readUInt16LE(at)
      const key = record.toString('latin1', at + HEADER, keyEnd)
      const logged = this.#keys.get(key)
      const newest = { log, at, earlier: logged?.newest }
      if (logged) logged.newest = newest
      else {
        this.#keys.set(key, { newest, below: undefined })
        this.#unsorted.push(key)
      }
      const size = this.#sizeOf(newest)
      if (size !== DELETED) this.#gaps?.fill(key)
      at = keyEnd + Math.max(size, 0)
    }
  }

  /** The changes of its first records, to the keys from `first` on. */
  part(length: number, first: Key): Part {
    const generation = this
    const clipped = (range: Range) => (range.start < first ? { ...range, start: first } : range)
    let ownGaps: Gaps | undefined
    return {
      cleared: false,
      empty: length === 0,
      get gaps() {
        return length === generation.length ? generation.#gaps : ownGaps
      },
      set gaps(gaps) {
        if (length === generation.length) generation.#gaps = gaps
        else ownGaps = gaps
      },
      get: (key) => this.#changeOf(key, versionOf(this.#keys.get(key), length)),
      within: (range) => this.#within(clipped(range), length),
      growth: (range, below) => this.#growth(clipped(range), length, below),
    }
  }

  *#within(range: Range, length: number): Generator<Change> {
    for (const [key, logged] of within(this.#inOrder(), range)) {
      const change = this.#changeOf(key, versionOf(logged, length))
      if (change !== undefined) yield [key, change]
    }
  }

  #growth({ start, end = PREFIXES.backend }: Range, length: number, below: Pick<Readable, 'get'>): number {
    let growth = 0
    this.#inOrder().forRange(start, end, false, (key, logged) => {
      const version = versionOf(logged, length)
      if (!version) return
      logged.below ??= below.get(key) !== undefined
      growth += Number(this.#sizeOf(version) !== DELETED) - Number(logged.below)
    })
    return growth
  }

  #inOrder(): SortedMap<Logged> {
    for (const key of this.#unsorted) this.#sorted.set(key, this.#keys.get(key) as Logged)
    this.#unsorted = []
    return this.#sorted
  }

  #sizeOf({ log, at }: Version): number {
    return (this.#logs[log] as Buffer).readUInt32LE(at + 2) - 1
  }

  #changeOf(key: Key, version: Version | undefined): Buffer | null | undefined {
    if (!version) return undefined
    const [start, size] = [version.at + HEADER + key.length, this.#sizeOf(version)]
    return size === DELETED ? null : this.#logs[version.log]?.subarray(start, start + size)
  }
}

/** The last one within that many records. */
function versionOf(logged: Logged | undefined, length: number): Version | undefined {
  let version = logged?.newest
  while (version && version.log >= length) version = version.earlier
  return version
}
