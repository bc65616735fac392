import { wallClock } from '../../clock.ts'
import type { Changes } from '../../kv/changes.ts'
import { contains, DEFINITIONS, type Key } from '../../kv/keys.ts'
import { withChecksum } from '../checksum.ts'
import type { BackendSettings, Session } from '../contract.ts'
import { featuresFor } from '../features.ts'
import { syncFile } from '../file/disk.ts'
import { concernsBacklog } from './backlog.ts'
import type { Environment } from './environment.ts'
import { RETIRING_KEY } from './keys.ts'
import {
  featuresRecord,
  firstRecords,
  type OwnRecord,
  readTally,
  SIDES,
  type Tally,
  tallyRecord,
} from './own-records.ts'
import type { LmdbSnapshot } from './snapshot.ts'

/** How often to free the reader slots of killed processes, which keep pages from being reused. */
const READER_CHECK_MS = 1000
const BULK_KEYS = 4096

/** The file that is in place, which a compaction changes. */
interface Site {
  readonly environment: Environment
  readonly location: string
  readonly settings: BackendSettings
  compact(): Promise<void>
}

export class LmdbSession implements Session {
  definitions: Buffer | undefined
  readonly #site: Site
  #snapshot: LmdbSnapshot | undefined
  /** With the lock held and the file still ours, the mark is of a compaction that did not finish. */
  #marked: boolean
  /** The first commit's wait for an opener and the wait for the lock share one `lockTimeout`. */
  #waited: number

  constructor(site: Site, first: LmdbSnapshot, waited: number) {
    this.definitions = site.environment.definitions
    this.#site = site
    this.#snapshot = first
    this.#marked = first.retiring
    this.#waited = waited
  }

  get view(): LmdbSnapshot {
    this.#snapshot ??= this.#site.environment.snapshot()
    return this.#snapshot
  }

  version(): string {
    return this.#site.environment.stamp()
  }

  apply(changes: Changes): Promise<void> {
    return this.#write(
      this.definitions && concernsBacklog(changes) ? this.view.backlog.route(changes) : changes,
    )
  }

  async #write(changes: Changes): Promise<void> {
    const { environment, settings, location } = this.#site
    const { db, format } = environment
    if (wallClock() - environment.readersCheckedAt > READER_CHECK_MS) {
      environment.readersCheckedAt = wallClock()
      db.readerCheck()
    }
    const described = format > 1 && (changes.hasReserved || this.definitions !== undefined)
    const features = described && featuresFor(changes)
    // Setting or deleting a key also repairs one whose name is damaged.
    const misnamed =
      environment.suspects.length > 0
        ? [...changes.keys()].flatMap((key) => this.view.misnamed(key) ?? [])
        : []
    const redefined = described ? changes.get(DEFINITIONS) : undefined
    const definitions = redefined === undefined ? this.definitions : (redefined ?? undefined)
    const tally = described && this.#tallyAfter(changes, misnamed, definitions ? 'user' : 'reserved')
    const write = () => {
      if (changes.cleared) {
        db.clearAsync()
        for (const record of firstRecords(format)) db.put(...record)
      }
      if (tally) db.put(...tally)
      if (features) db.put(...featuresRecord(features))
      for (const key of misnamed) db.remove(key)
      if (this.#marked) db.remove(RETIRING_KEY)
      // In key order, a bulk load fills its pages whole, which halves both the file and the commit's memory.
      for (const [key, value] of changes.size < BULK_KEYS ? changes.entries() : changes.inKeyOrder()) {
        if (value) db.put(key, format > 1 ? withChecksum(key, value) : value)
        else db.remove(key)
      }
    }
    await environment.commit(settings.lockTimeout - this.#waited, write, changes)
    if (environment.relaxed && settings.durability !== 'relaxed') await syncFile(location)
    this.definitions = definitions
    this.#waited = 0
    this.#marked = false
    this.release()
  }

  async compact(): Promise<void> {
    const emptying = this.definitions && this.view.backlog.emptying()
    if (emptying?.size) await this.#write(emptying)
    this.release()
    return this.#site.compact()
  }

  release(): void {
    this.#snapshot?.release()
    this.#snapshot = undefined
  }

  /** Undefined if the tally stays as it is. One that is damaged stays too, for `check` to find. */
  #tallyAfter(changes: Changes, removed: Key[], of: Tally['of']): OwnRecord | undefined {
    const { view } = this
    const before = changes.cleared ? { keys: 0, of } : readTally(view.read)
    if (!before) return undefined
    let keys = before.of === of ? before.keys : view.keysInLatest() - before.keys
    for (const key of removed.length > 0 ? new Set([...changes.keys(), ...removed]) : changes.keys())
      if (contains(SIDES[of], key))
        keys += (changes.get(key) ? 1 : 0) - (!changes.cleared && view.has(key) ? 1 : 0)
    return keys === before.keys && of === before.of && !changes.cleared
      ? undefined
      : tallyRecord({ keys, of })
  }
}
