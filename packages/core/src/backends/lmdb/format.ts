import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { type Awaitable, after, ignore } from '../../awaitable.ts'
import { fault, warn } from '../../errors.ts'
import { NO_BYTES } from '../../kv/pages.ts'
import type { Mode } from '../../lock/read-write-lock.ts'
import { embeddedSnapshots, type Session } from '../contract.ts'
import { FileBackend, type Format, type Site } from '../file/backend.ts'
import { draftOf, isStillOpen, OPEN_FILES_STAY, withDrafts } from '../file/disk.ts'
import { commitFirst } from './commit.ts'
import { Environment } from './environment.ts'
import { FORMAT_KEY, RETIRING_KEY, VERSION } from './keys.ts'
import { closeDatabase, openDatabase } from './layout.ts'
import { LmdbSession } from './session.ts'
import type { LmdbSnapshot } from './snapshot.ts'
import { swapIn } from './swap.ts'

/** How long the replacing of an empty or damaged file waits for someone who is trying to open it. */
const CREATE_PATIENCE_MS = 30_000

class LmdbBackend extends FileBackend {
  environment: Environment
  #reopening: Promise<void> | undefined
  /** Whether it has let go of `environment`, and has no other yet. */
  #left = false
  #leaving: Promise<void> | undefined

  constructor(site: Site, environment: Environment) {
    super(site, { python: false, backgroundCommits: true }, [site.path])
    this.environment = environment
    if (environment.registered) this.snapshots = embeddedSnapshots(this.#snapshot.bind(this))
  }

  begin(mode: Mode, waited = 0): Awaitable<Session> {
    const snapshot = this.#snapshot()
    if (snapshot instanceof Promise) {
      return snapshot.then((late) => {
        late.release()
        return this.begin(mode, waited)
      })
    }
    const { environment } = this
    let usable = false
    try {
      // A writer must not use a file that someone has moved behind our back, or whose readers it could not see.
      if (mode === 'write' && !environment.inPlace) throw this.#replaced()
      if (mode === 'write' && !environment.registered) throw this.#unregistered()
      usable = mode === 'read' || !environment.hasCommitAfter(snapshot)
    } finally {
      if (!usable) snapshot.release()
    }
    if (usable) return new LmdbSession(this, snapshot, waited)
    return after(
      environment.publishKilledCommit(),
      () => new LmdbSession(this, environment.snapshot(), waited),
    )
  }

  version(): Awaitable<string> {
    return after(this.#snapshot(), (snapshot) => {
      snapshot.release()
      return `${this.environment.identity}:${this.environment.version()}`
    })
  }

  override async close(): Promise<void> {
    await Promise.allSettled([this.#reopening])
    await this.#leaving
    if (!this.#left) await this.#leave(this.environment)
    super.close()
  }

  /** A snapshot of whichever file is in place now. */
  #snapshot(): Awaitable<LmdbSnapshot> {
    if (!this.#left) {
      const snapshot = this.environment.snapshot()
      if (!(snapshot.retiring || this.environment.unlinked) || this.environment.inPlace) return snapshot
      snapshot.release()
      if (!snapshot.retiring) throw this.#replaced()
    }
    return this.#reopen().then(() => this.#snapshot())
  }

  #unregistered(): Error {
    return fault(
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

  async compact(): Promise<void> {
    const environment = this.environment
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
    const old = this.environment
    const reopen = async () => {
      try {
        if (whileClosed) {
          this.#left = true
          await this.#leave(old)
          await whileClosed()
        }
      } finally {
        this.environment = await Environment.open(this.location, this.settings)
        const left = this.#left
        this.#left = false
        // This may wait for libuv's pool, and a writer that follows a compaction holds the lock.
        if (!left) this.#leaving = Promise.allSettled([this.#leaving, this.#leave(old)]).then(ignore)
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
        await commitFirst(db, () => db.put(FORMAT_KEY, VERSION))
      } finally {
        await closeDatabase(db)
      }
      await swapIn(draft, path, mode, CREATE_PATIENCE_MS)
    })
  },
  open: async (site) => new LmdbBackend(site, await Environment.open(site.path, site.settings)),
}
