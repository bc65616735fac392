import { type FSWatcher, futimesSync, watch } from 'node:fs'
import { detached, ignore } from '../awaitable.ts'
import { wallClock } from '../clock.ts'

/** Tells those who poll for a lock that it may be free, by touching a file. They must poll anyway, as it can fail. */
export class ReleaseNotice {
  readonly #path: string
  #watcher: FSWatcher | null | undefined

  constructor(path: string) {
    this.#path = path
  }

  /** Only the first call counts. */
  listen(onRelease: () => void): void {
    if (this.#watcher !== undefined) return
    try {
      this.#watcher = detached(() => watch(this.#path, { persistent: false }, onRelease)).on('error', ignore)
    } catch {
      this.#watcher = null
    }
  }

  send(fd: number): void {
    try {
      const now = wallClock() / 1000
      futimesSync(fd, now, now)
    } catch {
      // Only the file's owner may set its times.
    }
  }

  close(): void {
    this.#watcher?.close()
    this.#watcher = undefined
  }
}
