import type { Awaitable } from '../../awaitable.ts'
import { performance } from '../../clock.ts'
import { systemFault } from '../../errors.ts'
import type { FileLock } from '../../lock/file-lock.ts'
import type { Mode, Wait } from '../../lock/read-write-lock.ts'
import type { Creation } from '../../lock/side-file.ts'
import { SlotFile } from '../../lock/slot-file.ts'
import type { Backend, BackendSettings, FileBackendName, Session, Snapshots, Supports } from '../contract.ts'
import type { FormatVersion } from '../features.ts'
import { sizeOf } from './disk.ts'

export type Lock = Pick<
  FileLock,
  'acquire' | 'contended' | 'awaited' | 'release' | 'holder' | 'close' | 'busyLimit'
>

/** A database's place, with its lock. */
export interface Site {
  readonly name: FileBackendName
  /** The name that users give: for ndbm and dumb, without an extension. */
  readonly path: string
  readonly settings: BackendSettings
  readonly lock: Lock
  readonly lockPath: string
  readonly creation: Creation
}

/** How to make and open one kind of file. */
export interface Format {
  /** Called with the lock held. A kill leaves either no database or an empty one. */
  create(path: string, mode: number, version?: FormatVersion): Promise<void>
  /**
   * Called with the lock held. Puts the database named `draft`, which is closed and on the same disk, in the place of
   * the site's, which may be damaged or missing. A kill leaves the old one or the new, and all who have it open follow.
   */
  replace(draft: string, site: Site): Promise<void>
  open(site: Site): Awaitable<FileBackend>
}

/** What all file formats share, which is chiefly the lock. A format adds `begin` and `version`. */
export abstract class FileBackend implements Backend {
  readonly name: FileBackendName
  readonly location: string
  readonly supports: Supports
  readonly files: string[]
  snapshots: Snapshots | undefined
  readonly settings: BackendSettings
  readonly #site: Site
  #slots: SlotFile | undefined

  constructor(site: Site, supports: Supports, files: string[]) {
    this.name = site.name
    this.location = site.path
    this.supports = supports
    this.files = files
    this.settings = site.settings
    this.#site = site
    // A gap stalls every writer for a few milliseconds, so leave many only where Python may be waiting.
    if (supports.python) site.lock.busyLimit = 100
  }

  get format(): FormatVersion | undefined {
    return undefined
  }

  /** Called with the lock held. Whatever is cached may be stale by then. `waited` is how long the lock took. */
  abstract begin(mode: Mode, waited?: number): Awaitable<Session>

  abstract version(): Awaitable<unknown>

  lock(mode: Mode, wait: Wait): Awaitable<Session> {
    const waiting = this.#site.lock.acquire(mode, wait)
    if (!waiting) return this.#begin(mode, 0)
    const asked = performance.now()
    return waiting.then(() => this.#begin(mode, performance.now() - asked))
  }

  unlock(session: Session): void {
    try {
      session.release()
    } finally {
      this.#site.lock.release()
    }
  }

  contended(): boolean {
    return this.#site.lock.contended()
  }

  awaited(): boolean {
    return this.#site.lock.awaited()
  }

  holder(): string {
    return this.#site.lock.holder()
  }

  slots(): SlotFile | undefined {
    this.#slots ??= SlotFile.open(`${this.#site.lockPath}-keys`, this.#site.creation)
    return this.#slots
  }

  size(): number {
    return this.files.reduce((bytes, file) => bytes + (sizeOf(file) ?? 0), 0)
  }

  close(): Awaitable<void> {
    this.#slots?.close()
    this.#site.lock.close()
  }

  #begin(mode: Mode, waited: number): Awaitable<Session> {
    const giveUp = (error: unknown) => {
      this.#site.lock.release()
      throw systemFault(error, this.location)
    }
    try {
      const session = this.begin(mode, waited)
      return session instanceof Promise ? session.catch(giveUp) : session
    } catch (error) {
      return giveUp(error)
    }
  }
}
