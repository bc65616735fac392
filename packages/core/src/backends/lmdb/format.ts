import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { type Awaitable, after } from '../../awaitable.ts'
import { wallClock } from '../../clock.ts'
import { fault, warn } from '../../errors.ts'
import type { Changes } from '../../kv/changes.ts'
import { NO_BYTES } from '../../kv/pages.ts'
import type { Mode } from '../../lock/read-write-lock.ts'
import type { Session } from '../contract.ts'
import { embeddedSnapshots } from '../contract.ts'
import { FileBackend, type Format, type Site } from '../file/backend.ts'
import { draftOf, isStillOpen, OPEN_FILES_STAY, withDrafts } from '../file/disk.ts'
import { Environment } from './environment.ts'
import {
  closeDatabase,
  commit,
  type Database,
  FORMAT_KEY,
  FORMAT_VERSION,
  openDatabase,
  RETIRING_KEY,
} from './layout.ts'
import { identityOf } from './pin.ts'
import type { LmdbSnapshot } from './snapshot.ts'
import { swapIn } from './swap.ts'

const VERSION = Buffer.from(String(FORMAT_VERSION))
/** How often to free the reader slots of killed processes, which keep pages from being reused. */
const READER_CHECK_MS = 1000
/** How long the replacing of an empty or damaged file waits for someone who is trying to open it. */
const CREATE_PATIENCE_MS = 30_000
const BULK_KEYS = 4096

class LmdbBackend extends FileBackend {
  #environment: Environment
  #reopening: Promise<void> | undefined
  /** Whether it has let go of `#environment`, and has no other yet. */
  #left = false
  #readersCheckedAt = 0

  constructor(site: Site, environment: Environment) {
    super(site, { python: false, backgroundCommits: true }, [site.path])
    this.#environment = environment
    if (environment.registered) this.snapshots = embeddedSnapshots(() => this.#snapshot())
  }

  begin(mode: Mode, waited = 0): Awaitable<Session> {
    return after(this.#snapshot(), (first) => {
      if (mode === 'read') return this.#session(first, waited)
      this.#guard(first)
      // Another process may have published a killed commit since this snapshot, so the writer gets a new one.
      first.release()
      return after(this.#environment.publishKilledCommit(), () =>
        this.#session(this.#environment.snapshot(), waited),
      )
    })
  }

  version(): Awaitable<string> {
    return after(this.#snapshot(), (snapshot) => {
      snapshot.release()
      return `${this.#environment.identity}:${this.#environment.version()}`
    })
  }

  override async close(): Promise<void> {
    await Promise.allSettled([this.#reopening])
    if (!this.#left) await this.#leave(this.#environment)
    super.close()
  }

  #session(first: LmdbSnapshot, waited: number): Session {
    let current: LmdbSnapshot | undefined = first
    // With the lock held and the file still ours, the mark is of a compaction that did not finish.
    let marked = first.retiring
    // The first commit's wait for an opener and the wait for the lock share one `lockTimeout`.
    let patience = this.settings.lockTimeout - waited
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
        patience = this.settings.lockTimeout
        marked = false
        release()
      },
      compact: async () => {
        release()
        await this.#compact()
      },
      release,
    }
  }

  /** A snapshot of whichever file is in place now. */
  #snapshot(): Awaitable<LmdbSnapshot> {
    if (!this.#left) {
      const snapshot = this.#environment.snapshot()
      if (!(snapshot.retiring || this.#environment.unlinked) || this.#inPlace) return snapshot
      snapshot.release()
      if (!snapshot.retiring) throw this.#replaced()
    }
    return this.#reopen().then(() => this.#snapshot())
  }

  get #inPlace(): boolean {
    return identityOf(this.location) === this.#environment.identity
  }

  /** Refuses to write to a file that someone has moved behind our back, or whose readers we could not see. */
  #guard(snapshot: LmdbSnapshot): void {
    if (this.#environment.registered && this.#inPlace) return
    snapshot.release()
    if (!this.#inPlace) throw this.#replaced()
    throw fault(
      'PERMISSION',
      `Cannot write ${this.location}-lock, which every writer must. Give it the owner of ${this.location}.`,
    )
  }

  #replaced(): Error {
    return fault(
      'IO',
      `${this.location} was removed or replaced while open. Stop all that use it, then start again.`,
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
        // In key order, a bulk load fills its pages whole, which halves both the file and the commit's memory.
        for (const [key, value] of changes.size < BULK_KEYS ? changes.entries() : changes.inKeyOrder()) {
          if (value) db.put(key, value)
          else db.remove(key)
        }
      })
      if (environment.relaxed && this.settings.durability !== 'relaxed') {
        await promisify((db as Database & { sync(done: (error: unknown) => void): void }).sync).call(db)
      }
    } catch (error) {
      throw environment.translate(error)
    }
  }

  async #compact(): Promise<void> {
    const environment = this.#environment
    const { db } = environment
    const { mode, lockTimeout } = this.settings
    const folder = draftOf(this.location)
    const draft = join(folder, 'copy')
    // The copy trusts every page that it reads.
    await environment.verify(Number.POSITIVE_INFINITY)
    await withDrafts([folder], async () => {
      // LMDB gives its copy the default mode, which may show more than the original does.
      await mkdir(folder, 0o700)
      await environment.commit(lockTimeout, () => db.remove(RETIRING_KEY))
      await db.backup(draft, true)
      if (OPEN_FILES_STAY) return this.#reopen(() => this.#swapWhileClosed(draft))
      // Readers take no lock. This commit makes each of them look whether the file is still in place.
      await environment.commit(lockTimeout, () => db.put(RETIRING_KEY, NO_BYTES))
      await swapIn(draft, this.location, mode, lockTimeout)
      await this.#reopen()
    })
  }

  async #swapWhileClosed(draft: string): Promise<void> {
    try {
      await swapIn(draft, this.location, this.settings.mode, this.settings.lockTimeout)
    } catch (error) {
      if (!isStillOpen(error)) throw error
      const problem = `${this.location} was not made smaller, because Windows cannot replace a file that is open elsewhere.`
      warn(`${problem} Close the shelf in all other processes and stores, and compact it again.`)
    }
  }

  /** Opens whichever file is in place. With `whileClosed`, it lets go of the old one first, and readers wait. */
  #reopen(whileClosed?: () => Promise<void>): Promise<void> {
    const old = this.#environment
    const reopen = async () => {
      try {
        if (whileClosed) {
          this.#left = true
          await this.#leave(old)
          await whileClosed()
        }
      } finally {
        this.#environment = await Environment.open(this.location, this.settings)
        const left = this.#left
        this.#left = false
        if (!left) await this.#leave(old)
      }
    }
    this.#reopening ??= reopen().finally(() => {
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
  create(path, mode) {
    const draft = draftOf(path)
    return withDrafts([draft, `${draft}-lock`], async () => {
      const db = openDatabase(draft, mode, { noSync: true })
      try {
        await commit(db, () => db.put(FORMAT_KEY, VERSION))
      } finally {
        await closeDatabase(db)
      }
      await swapIn(draft, path, mode, CREATE_PATIENCE_MS)
    })
  },
  open: async (site) => new LmdbBackend(site, await Environment.open(site.path, site.settings)),
}
