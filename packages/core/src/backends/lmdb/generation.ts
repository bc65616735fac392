import type { Change, Layer } from '../../kv/changes.ts'
import type { Key, Range } from '../../kv/keys.ts'
import { type SortedMap, sortedMap, within } from '../../kv/sorted.ts'

/** A change is logged as the length of its key, one more than that of its record or 0 for a deletion, the key and the record. */
const HEADER = 6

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

/** A run of the backlog's records, as far as this thread has read it. It only grows, so snapshots of any age can share it. */
export class Generation {
  readonly #logs: Buffer[] = []
  readonly #newest = new Map<Key, Version>()
  readonly #sorted: SortedMap<undefined> = sortedMap()
  /** Only scans need the order, so keys wait here for the next one. */
  #unsorted: Key[] = []

  /** How many records it has read. */
  get length(): number {
    return this.#logs.length
  }

  append(record: Buffer): void {
    const log = this.#logs.push(record) - 1
    for (let at = 0; at < record.length; ) {
      const keyEnd = at + HEADER + record.readUInt16LE(at)
      const key = record.toString('latin1', at + HEADER, keyEnd)
      const earlier = this.#newest.get(key)
      this.#newest.set(key, { log, at, earlier })
      if (!earlier) this.#unsorted.push(key)
      at = keyEnd + Math.max(record.readUInt32LE(at + 2) - 1, 0)
    }
  }

  /** The changes of its first records. */
  upTo(length: number): Layer {
    return {
      cleared: false,
      empty: length === 0,
      gaps: undefined,
      get: (key) => this.#get(key, length),
      within: (range) => this.#within(range, length),
    }
  }

  #get(key: Key, length: number): Buffer | null | undefined {
    let version = this.#newest.get(key)
    while (version && version.log >= length) version = version.earlier
    if (!version) return undefined
    const log = this.#logs[version.log] as Buffer
    const start = version.at + HEADER + key.length
    const size = log.readUInt32LE(version.at + 2) - 1
    return size < 0 ? null : log.subarray(start, start + size)
  }

  *#within(range: Range, length: number): Generator<Change> {
    for (const key of this.#unsorted) this.#sorted.set(key, undefined)
    this.#unsorted = []
    for (const [key] of within(this.#sorted, range)) {
      const change = this.#get(key, length)
      if (change !== undefined) yield [key, change]
    }
  }
}
