import { existsSync } from 'node:fs'
import { mkdir } from 'node:fs/promises'
import { join } from 'node:path'
import { type Awaitable, after, ignore } from '../../awaitable.ts'
import { sleep } from '../../clock.ts'
import { fault, mayBeDamage, warn } from '../../errors.ts'
import { NO_BYTES } from '../../kv/pages.ts'
import type { Mode } from '../../lock/read-write-lock.ts'
import { embeddedSnapshots, type Session } from '../contract.ts'
import { type FormatVersion, NEWEST_FORMAT } from '../features.ts'
import { FileBackend, type Format, type Site } from '../file/backend.ts'
import { draftOf, isStillOpen, mayWrite, OPEN_FILES_STAY, sizeOf, withDrafts } from '../file/disk.ts'
import { commitFirst } from './commit.ts'
import { Environment, IDLE_MS, OPEN_BUDGET } from './environment.ts'
import { RETIRING_KEY } from './keys.ts'
import { closeDatabase, openDatabase } from './layout.ts'
import { firstRecords } from './own-records.ts'
import { LmdbSession } from './session.ts'
import type { LmdbSnapshot } from './snapshot.ts'
import { swapIn } from './swap.ts'
import { verifyFile } from './verify.ts'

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

  override get format(): FormatVersion {
    return this.environment.format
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
    // A writer must not use a file that someone has moved behind our back, or whose readers it could not see.
    if (mode === 'write' && !environment.inPlace) {
      snapshot.release()
      return this.#follow().then(() => this.begin(mode, waited))
    }
    let usable = false
    try {
      if (mode === 'write' && environment.refusal) throw environment.refusal
      if (mode === 'write' && !environment.registered) throw this.#unregistered()
      usable = mode === 'read' || !environment.hasCommitAfter(snapshot)
    } finally {
      if (!usable) snapshot.release()
    }
    if (usable) return new LmdbSession(this, snapshot, waited)
    return after(environment.publishKilledCommit(), () => {
      const published = environment.snapshot()
      if (!environment.refusal) return new LmdbSession(this, published, waited)
      published.release()
      throw environment.refusal
    })
  }

  version(): Awaitable<string> {
    // A snapshot sets two timers, which would treble the cost of an idle watch.
    if (!this.#left && this.environment.inPlace) return this.environment.stamp()
    return after(this.#snapshot(), (snapshot) => {
      snapshot.release()
      return this.environment.stamp()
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
    if (this.#left) return this.#reopen().then(() => this.#snapshot())
    const { environment } = this
    const snapshot = environment.current()
    if (snapshot && (!snapshot.retiring || environment.inPlace)) return snapshot
    snapshot?.release()
    return (snapshot ? this.#reopen() : this.#follow()).then(() => this.#snapshot())
  }

  /** For a file that has left its place, perhaps without a mark. */
  #follow(): Promise<void> {
    if (this.environment.succession.happened()) return this.#reopen()
    const advice = 'Restore it with "shelvedb restore", or stop all that use it and start again.'
    throw fault('IO', `${this.location} was removed or replaced while open. ${advice}`)
  }

  #unregistered(): Error {
    return fault(
      'PERMISSION',
      `Cannot write ${this.location}-lock, which every writer must. Give it the owner of ${this.location}.`,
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

/** Tells all who have the file open to look for its successor. False if it is too damaged for that. */
async function markRetiring({ path, settings }: Site): Promise<boolean> {
  let environment: Environment | undefined
  try {
    // It may have been open here since before the damage, and would then not be verified again.
    await verifyFile(path, OPEN_BUDGET)
    environment = await Environment.open(path, settings)
    const { db } = environment
    await environment.commit(settings.lockTimeout, () => db.put(RETIRING_KEY, NO_BYTES))
    return true
  } catch (error) {
    if (!mayBeDamage(error)) throw error
    return false
  } finally {
    environment?.unshare()
    environment?.release()
    await environment?.closed
  }
}

export const lmdb: Format = {
  create(path, mode, version = NEWEST_FORMAT) {
    const draft = draftOf(path)
    return withDrafts([draft, `${draft}-lock`], async () => {
      const db = openDatabase(draft, mode, { noSync: true })
      try {
        await commitFirst(db, () => {
          for (const record of firstRecords(version)) db.put(...record)
        })
      } finally {
        await closeDatabase(db)
      }
      await swapIn(draft, path, mode, CREATE_PATIENCE_MS)
    })
  },
  async replace(draft, site) {
    const { path, settings } = site
    const mayBeOpen = existsSync(`${path}-lock`) && !OPEN_FILES_STAY
    const marked =
      mayBeOpen &&
      Boolean(sizeOf(path)) &&
      [path, `${path}-lock`].every(mayWrite) &&
      (await markRetiring(site))
    await swapIn(draft, path, settings.mode, settings.lockTimeout)
    // Without the mark, readers notice only at their next look.
    if (mayBeOpen && !marked) await sleep(3 * IDLE_MS)
  },
  open: async (site) => new LmdbBackend(site, await Environment.open(site.path, site.settings)),
}
