import { wallClock } from '../../clock.ts'
import type { Changes } from '../../kv/changes.ts'
import type { BackendSettings, Session } from '../contract.ts'
import { syncFile } from '../file/disk.ts'
import type { Environment } from './environment.ts'
import { FORMAT_KEY, RETIRING_KEY, VERSION } from './keys.ts'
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
  readonly #site: Site
  #snapshot: LmdbSnapshot | undefined
  /** With the lock held and the file still ours, the mark is of a compaction that did not finish. */
  #marked: boolean
  /** The first commit's wait for an opener and the wait for the lock share one `lockTimeout`. */
  #waited: number

  constructor(site: Site, first: LmdbSnapshot, waited: number) {
    this.#site = site
    this.#snapshot = first
    this.#marked = first.retiring
    this.#waited = waited
  }

  get view(): LmdbSnapshot {
    this.#snapshot ??= this.#site.environment.snapshot()
    return this.#snapshot
  }

  async apply(changes: Changes): Promise<void> {
    const { environment, settings, location } = this.#site
    const { db } = environment
    if (wallClock() - environment.readersCheckedAt > READER_CHECK_MS) {
      environment.readersCheckedAt = wallClock()
      db.readerCheck()
    }
    const write = () => {
      if (changes.cleared) {
        db.clearAsync()
        db.put(FORMAT_KEY, VERSION)
      }
      if (this.#marked) db.remove(RETIRING_KEY)
      // In key order, a bulk load fills its pages whole, which halves both the file and the commit's memory.
      for (const [key, value] of changes.size < BULK_KEYS ? changes.entries() : changes.inKeyOrder()) {
        if (value) db.put(key, value)
        else db.remove(key)
      }
    }
    await environment.commit(settings.lockTimeout - this.#waited, write, changes)
    if (environment.relaxed && settings.durability !== 'relaxed') await syncFile(location)
    this.#waited = 0
    this.#marked = false
    this.release()
  }

  compact(): Promise<void> {
    this.release()
    return this.#site.compact()
  }

  release(): void {
    this.#snapshot?.release()
    this.#snapshot = undefined
  }
}
