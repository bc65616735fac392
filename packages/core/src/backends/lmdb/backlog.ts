import { damaged } from '../../errors.ts'
import { Changes, type Layer } from '../../kv/changes.ts'
import { DAMAGED } from '../../kv/damage.ts'
import {
  afterPrefix,
  before,
  DEFINITIONS,
  EVERYTHING,
  type Key,
  PREFIXES,
  prefixed,
  type Range,
} from '../../kv/keys.ts'
import { layered, scanThrough } from '../../kv/overlay.ts'
import type { Readable } from '../../kv/pages.ts'
import { Generation, loggedSize, logRecord, type Part } from './generation.ts'

/*
 * The entries of a new record lie far apart, and each costs a commit two or three pages. So while a shelf is busy, a commit logs
 * its changes to indexes as one record, and moves as many earlier ones into the tree, in key order, where neighbours share their
 * pages. Reads see the log laid over the tree. Other commits move more than they log, so that a calm shelf has no backlog.
 *
 * The log has two generations. Commits add to the young one, and move the old one's changes. When those are all in the tree,
 * their records are deleted, and the young generation can become the old.
 */

const FIRST = PREFIXES.index
const PAST = afterPrefix(PREFIXES.tally) as Key
/** The names of the log's records begin with that of its head. */
const HEAD = `${PREFIXES.backend}backlog of indexes`

/** A shelf is busy while commits keep changing this many bytes of its indexes. */
const BUSY_BYTES = 2 ** 12
/** It takes about half this many such commits to make it so, and this many smaller ones in a row to end that. */
const BUSY_COMMITS = 16
/** With more than this, a commit shares pages enough by itself. */
const BULK_BYTES = 2 ** 18
/** A larger generation would save more pages, but each thread that uses an index reads the whole log, and keeps it. */
const GENERATION_BYTES = 2 ** 21
/** The two of the newest snapshot, and one for those just before it. */
const GENERATIONS_KEPT = 3

/** A generation as it is stored. Of the old one's `bytes`, those that have been moved no longer count. */
type Run = { id: string; records: number; bytes: number }
/** The old generation's changes before `next` are in the tree. The shelf is busy for `busy` more commits. */
type Head = { young: Run; old: Run; next: Key; busy: number }
type Tree = Omit<Readable, 'get'> & { get(key: Key): Buffer | undefined }

/** What a thread remembers of a file from one snapshot to the next. */
export class BacklogMemory {
  readonly generations: Map<string, Generation> = new Map()
  /** Rises with this thread's large commits, and falls with its small ones. */
  pressure = 0
}

const NO_RUN: Run = { id: '', records: 0, bytes: 0 }
const NO_HEAD: Head = { young: NO_RUN, old: NO_RUN, next: '', busy: 0 }

const nameOf = ({ id }: Run, record: number): Key => `${HEAD} ${id} ${String(record).padStart(4, '0')}`

export const mayBeLogged = (key: Key): boolean => key >= FIRST && key < PAST

/** Whether a backlog could change the keys of the range, or lie within it. */
export const meetsBacklog = ({ start, end }: Range): boolean =>
  end === undefined || end > HEAD || (end > FIRST && start < PAST)

/** Whether the changes must go through `route`. */
export function concernsBacklog(changes: Changes): boolean {
  if (!changes.hasReserved || changes.cleared) return false
  for (const key of changes.keys()) if (mayBeLogged(key)) return true
  return changes.get(DEFINITIONS) === null
}

/** The backlog of one snapshot. */
export class Backlog {
  /** The tree with the backlog laid over it, and without the backlog's own records. */
  readonly whole: Readable
  readonly #head: Head
  readonly #young: Part
  readonly #old: Part
  readonly #memory: BacklogMemory

  constructor(tree: Tree, memory: BacklogMemory, path: string) {
    const known = memory.generations
    const intact = (record: Buffer | undefined) => {
      if (record && record !== DAMAGED) return record
      throw damaged(path, 'the backlog of its indexes is overwritten')
    }
    const partOf = (run: Run, first: Key) => {
      const generation = known.get(run.id) ?? new Generation()
      if (run.records > 0) known.set(run.id, generation)
      while (generation.length < run.records)
        generation.append(intact(tree.get(nameOf(run, generation.length))))
      return generation.part(run.records, first)
    }
    const head = tree.get(HEAD)
    // Damage may have changed the head's name.
    if (!head && (tree.count(prefixed(HEAD)) as number) > 0) intact(head)
    this.#memory = memory
    this.#head = head ? JSON.parse(intact(head).toString()) : NO_HEAD
    this.#old = partOf(this.#head.old, this.#head.next)
    this.#young = partOf(this.#head.young, '')
    this.whole = head ? this.#over(tree) : tree
    for (const id of known.keys()) if (known.size > (head ? GENERATIONS_KEPT : 0)) known.delete(id)
  }

  /** What to write to the tree, so that the next snapshot has the changes. */
  route(changes: Changes): Changes {
    const logged = [...changes.entries()].filter(([key]) => mayBeLogged(key))
    const bytes = logged.reduce((sum, change) => sum + loggedSize(change), 0)
    const busy = bytes > BULK_BYTES || changes.has(DEFINITIONS) ? 0 : this.#busyAfter(bytes)
    let { young, old } = this.#head
    if (!busy && this.#head === NO_HEAD) return changes

    // A little more than it logs, or each generation could outgrow the one before.
    const quota = busy ? bytes + (bytes >> 3) : 2 * bytes + BUSY_BYTES
    const lastIndexGoes = changes.get(DEFINITIONS) === null
    if (lastIndexGoes || (!busy && young.bytes + old.bytes <= quota)) {
      const all = this.emptying()
      all.append(changes)
      return all
    }

    const routed = new Changes()
    for (const [key, record] of changes.entries()) if (!mayBeLogged(key)) routed.set(key, record)
    const left = move(this.#old, routed, quota)
    if (left === undefined) drop(old, routed)
    old = left === undefined ? NO_RUN : { ...old, bytes: old.bytes - quota }
    if (left === undefined && (!busy || young.bytes >= GENERATION_BYTES)) [old, young] = [young, NO_RUN]
    // An id is never used again, so what a thread knows under it cannot be stale.
    young = { id: young.id || crypto.randomUUID(), records: young.records + 1, bytes: young.bytes + bytes }
    routed.set(nameOf(young, young.records - 1), logRecord(logged, bytes))
    routed.set(HEAD, Buffer.from(JSON.stringify({ young, old, next: left ?? '', busy })))
    return routed
  }

  /** What to write to the tree, so that it has no backlog. */
  emptying(): Changes {
    const changes = new Changes()
    if (this.#head === NO_HEAD) return changes
    for (const part of [this.#old, this.#young]) move(part, changes)
    for (const run of [this.#head.old, this.#head.young]) drop(run, changes)
    changes.set(HEAD, null)
    return changes
  }

  #over(tree: Tree): Readable {
    const belowYoung = layered(this.#old, tree)
    const parts = [this.#young, this.#old]
    return {
      get: layered(this.#young, belowYoung).get,
      scan(whole, limit, reads) {
        const range = before(whole, HEAD)
        // Other keys change beside the backlog, so its gaps must not reach them.
        const inside = range.start >= FIRST && (range.end as Key) <= PAST
        const layers = inside ? parts : parts.map((part) => ({ ...part, gaps: undefined }))
        return scanThrough(layers, tree, range, limit, reads)
      },
      count: (range) =>
        (tree.count(before(range, HEAD)) as number) +
        this.#old.growth(range, tree) +
        this.#young.growth(range, belowYoung),
    }
  }

  #busyAfter(bytes: number): number {
    const memory = this.#memory
    const large = bytes >= BUSY_BYTES
    memory.pressure = large ? Math.min(memory.pressure + 2, BUSY_COMMITS) : Math.max(memory.pressure - 1, 0)
    const renewed = large && (this.#head.busy > 0 || memory.pressure === BUSY_COMMITS)
    return renewed ? BUSY_COMMITS : Math.max(this.#head.busy - 1, 0)
  }
}

/** Takes about `quota` bytes of the layer's changes. Returns the first key that is left. */
function move(layer: Layer, into: Changes, quota = Number.POSITIVE_INFINITY): Key | undefined {
  let bytes = 0
  for (const change of layer.within(EVERYTHING)) {
    if (bytes >= quota) return change[0]
    into.set(...change)
    bytes += loggedSize(change)
  }
  return undefined
}

function drop(run: Run, into: Changes): void {
  for (let record = 0; record < run.records; record++) into.set(nameOf(run, record), null)
}
