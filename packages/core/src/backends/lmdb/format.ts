import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { type Awaitable, after } from '../../awaitable.ts'
import { wallClock } from '../../clock.ts'
import { fault } from '../../errors.ts'
import type { Changes } from '../changes.ts'
import type { BackendSettings } from '../contract.ts'
import { draftOf, withDrafts } from '../file/disk.ts'
import type { Access, Engine, Format } from '../file/format.ts'
import { NO_BYTES } from '../pages.ts'
import { Environment } from './environment.ts'
import { commit, type Database, FORMAT_KEY, FORMAT_VERSION, openDatabase, RETIRING_KEY } from './layout.ts'
import { identityOf } from './pin.ts'
import type { LmdbSnapshot } from './snapshot.ts'
import { swapIn } from './swap.ts'

const VERSION = Buffer.from(String(FORMAT_VERSION))
/** How often to free the reader slots of killed processes, which keep pages from being reused. */
const READER_CHECK_MS = 1000
/** How long the replacing of an empty or damaged file waits for someone who is trying to open it. */
const CREATE_PATIENCE_MS = 30_000

class LmdbEngine implements Engine {
  readonly files: string[]
  readonly snapshot: (() => Awaitable<LmdbSnapshot>) | undefined
  readonly #path: string
  readonly #settings: BackendSettings
  #environment: Environment
  #reopening: Promise<void> | undefined
  #readersCheckedAt = 0

  constructor(path: string, settings: BackendSettings, environment: Environment) {
    this.files = [path]
    this.#path = path
    this.#settings = settings
    this.#environment = environment
    if (environment.registered) this.snapshot = () => this.#snapshot()
  }

  begin(write: boolean, waited = 0): Awaitable<Access> {
    return after(this.#snapshot(), (first) => {
      if (write) this.#guard(first)
      let current: LmdbSnapshot | undefined = first
      // With the lock held and the file still ours, the mark is of a compaction that did not finish.
      let marked = first.retiring
      // The first commit's wait for an opener and the wait for the lock share one `lockTimeout`.
      let patience = this.#settings.lockTimeout - waited
      const release = () => {
        current?.release()
        current = undefined
      }
      const view = () => {
        current ??= this.#environment.snapshot()
        return current
      }
      return {
        get view() {
          return view()
        },
        apply: async (changes) => {
          await this.#apply(changes, marked, patience)
          patience = this.#settings.lockTimeout
          marked = false
          release()
        },
        compact: async () => {
          release()
          await this.#compact()
        },
        release,
      }
    })
  }

  version(): Awaitable<string> {
    return after(this.#snapshot(), (snapshot) => {
      snapshot.release()
      return `${this.#environment.identity}:${this.#environment.version()}`
    })
  }

  async close(): Promise<void> {
    await Promise.allSettled([this.#reopening])
    await this.#leave(this.#environment)
  }

  /** A snapshot of whichever file is in place now. */
  #snapshot(): Awaitable<LmdbSnapshot> {
    const snapshot = this.#environment.snapshot()
    if (!snapshot.retiring || identityOf(this.#path) === this.#environment.identity) return snapshot
    snapshot.release()
    return this.#reopen().then(() => this.#snapshot())
  }

  /** Refuses to write to a file that someone has removed or replaced behind our back. */
  #guard(snapshot: LmdbSnapshot): void {
    if (identityOf(this.#path) === this.#environment.identity) return
    snapshot.release()
    throw fault(
      'IO',
      `${this.#path} was removed or replaced while open. Stop all that use it, then start again.`,
    )
  }

  async #apply(changes: Changes, unmark: boolean, patience: number): Promise<void> {
    const environment = this.#environment
    const { db } = environment
    if (wallClock() - this.#readersCheckedAt > READER_CHECK_MS) {
      this.#readersCheckedAt = wallClock()
      db.readerCheck()
    }
    try {
      await environment.commit(patience, () => {
        if (changes.cleared) {
          db.clearAsync()
          db.put(FORMAT_KEY, VERSION)
        }
        if (unmark) db.remove(RETIRING_KEY)
        for (const [key, value] of changes.entries) {
          if (value) db.put(key, value)
          else db.remove(key)
        }
      })
      if (environment.relaxed && this.#settings.durability !== 'relaxed') {
        await promisify((db as Database & { sync(done: (error: unknown) => void): void }).sync).call(db)
      }
    } catch (error) {
      throw environment.translate(error)
    }
  }

  async #compact(): Promise<void> {
    const environment = this.#environment
    const { db } = environment
    const { mode, lockTimeout } = this.#settings
    const folder = draftOf(this.#path)
    const draft = join(folder, 'copy')
    // The copy trusts every page that it reads.
    await environment.verify(Number.POSITIVE_INFINITY)
    await withDrafts([folder], async () => {
      // LMDB gives its copy the default mode, which may show more than the original does.
      await mkdir(folder, 0o700)
      await environment.commit(lockTimeout, () => db.remove(RETIRING_KEY))
      await db.backup(draft, true)
      // Readers take no lock. This commit makes each of them look whether the file is still in place.
      await environment.commit(lockTimeout, () => db.put(RETIRING_KEY, NO_BYTES))
      await swapIn(draft, this.#path, mode, lockTimeout)
    })
    await this.#reopen()
  }

  #reopen(): Promise<void> {
    this.#reopening ??= Environment.open(this.#path, this.#settings)
      .then((environment) => {
        const old = this.#environment
        this.#environment = environment
        return this.#leave(old)
      })
      .finally(() => {
        this.#reopening = undefined
      })
    return this.#reopening
  }

  #leave(environment: Environment): Promise<void> | undefined {
    environment.unshare()
    environment.release()
    return environment.closed
  }
}

export const lmdb: Format = {
  supports: { python: false, backgroundCommits: true },
  create(path, mode) {
    const draft = draftOf(path)
    return withDrafts([draft, `${draft}-lock`], async () => {
      const db = openDatabase(draft, mode, { noSync: true })
      try {
        await commit(db, () => db.put(FORMAT_KEY, VERSION))
      } finally {
        await db.close()
      }
      await swapIn(draft, path, mode, CREATE_PATIENCE_MS)
    })
  },
  open: async (path, settings) => new LmdbEngine(path, settings, await Environment.open(path, settings)),
}
