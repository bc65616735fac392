import type { Awaitable } from '../awaitable.ts'
import type { Session, View } from '../backends/contract.ts'
import type { Key, Range } from '../kv/keys.ts'
import { changeOf, getManyThrough, scanThrough } from '../kv/overlay.ts'
import { getMany, type Page, type Reads } from '../kv/pages.ts'
import type { Mode } from '../lock/read-write-lock.ts'
import type { Batch } from './commit-queue.ts'
import type { Engine } from './engine.ts'
import { endedError, type Isolation } from './isolation.ts'

/** A count of up to this many keys need not wait for the disk. */
const FEW_KEYS = 1024

/**
 * Holds the shelf's lock from its beginning to its end, so nothing can change beside it and nothing needs a check. It is
 * also the newest state: the backend's, under the batches that are still on their way there.
 */
export class Locked implements Isolation, View {
  readonly state: View = this
  readonly session: Session
  basis: Batch | undefined
  readonly engine: Engine
  /** A reader's clock stands still. */
  readonly #time: number | undefined
  #ended = false

  constructor(engine: Engine, session: Session, mode: Mode) {
    this.engine = engine
    engine.definitions = session.definitions
    this.session = session
    this.basis = engine.commits.latest
    this.#time = mode === 'read' ? Date.now() : undefined
  }

  get now(): number {
    return this.#time ?? Date.now()
  }

  get failure(): Error | undefined {
    return this.session.view.failure
  }

  /** How many changes of earlier writers are waiting for the disk. */
  get unwritten(): number {
    return this.engine.commits.latest?.changes.size ?? 0
  }

  holds(key?: Key): boolean {
    return key === undefined && !this.#ended
  }

  end(): void {
    if (this.#ended) return
    this.#ended = true
    this.engine.lock.release()
    // A batch may have been waiting for this writer.
    this.engine.commits.schedule()
  }

  get(key: Key): Awaitable<Buffer | undefined> {
    const stored = this.stored()
    const { latest, layers } = this.engine.commits
    const changed = latest && changeOf(layers, key)
    return changed === undefined ? stored.get(key) : (changed ?? undefined)
  }

  getMany(keys: Key[]): Awaitable<(Buffer | undefined)[]> {
    const stored = this.stored()
    return getManyThrough(this.engine.commits.layers, keys, (unknown) => getMany(stored, unknown))
  }

  scan(range: Range, limit: number, reads: Reads): Awaitable<Page> {
    // A long scan pauses, and a batch that lands meanwhile gives the session another view.
    const stored: Pick<View, 'scan'> = { scan: (...page) => this.stored().scan(...page) }
    return scanThrough(this.engine.commits.layers, stored, range, limit, reads)
  }

  async count(range: Range): Promise<number> {
    if (this.engine.commits.latest) {
      const { entries, more } = await this.scan(range, FEW_KEYS, 'keys')
      if (!more) return entries.length
    }
    // Counting through a batch takes two reads, and one that landed between them would be counted twice.
    await this.engine.commits.flush()
    return this.stored().count(range)
  }

  /** The backend's own state, which lacks the batches that are not durable yet. */
  stored(): View {
    if (this.#ended) throw endedError()
    const { view } = this.session
    if (view.failure) throw view.failure
    return view
  }
}
