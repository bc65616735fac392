import { attempt, ignore } from '../awaitable.ts'
import type { Backend, Session } from '../backends/contract.ts'
import { clearTimeout, nextTurn, performance, setTimeout, timerDelay } from '../clock.ts'
import type { Batch } from './commit-queue.ts'
import { type Interest, Interests } from './interests.ts'

const POLL_MS = 100
/** After so many polls that found nothing, they slow down as far as lets a change still be seen within 200 ms. */
const QUIET_POLLS = 10
const QUIET_POLL_MS = 170
/** After others' commits, this many watchers look at once. */
const AT_ONCE = 64
/** The next poll waits this many times as long as all that looking took, so that it cannot crowd out other work. */
const REST = 4

/** One who looks at some keys again whenever they may have changed. */
export class Watcher {
  /** Whether they may have changed since it last began to look. */
  #stale = false
  #wake = ignore
  #looked = ignore
  #looking: Promise<void> | undefined

  /** Resolves when it has looked. */
  alert(): Promise<void> {
    this.#stale = true
    this.#wake()
    this.#looking ??= new Promise((resolve) => (this.#looked = resolve))
    return this.#looking
  }

  /** Call it after each look. Resolves when it should look again, which is at the time `until` at the latest, or on the signal. */
  async wait(until: number, signal: AbortSignal): Promise<void> {
    this.rest()
    if (!this.#stale && !signal.aborted) {
      const { promise, wake } = woken()
      this.#wake = wake
      // It is also what keeps the process alive while someone waits.
      const alarm = setTimeout(wake, timerDelay(until - Date.now()))
      signal.addEventListener('abort', wake)
      await promise
      signal.removeEventListener('abort', wake)
      clearTimeout(alarm)
    }
    this.#stale = false
  }

  rest(): void {
    this.#looked()
    this.#looking = undefined
  }
}

/** After a failure, it differs from every other. The watchers' own reads will meet that failure, if it lasts. */
function versionOf(source: Pick<Session, 'version'>): unknown {
  const unknown = () => Symbol('unknown')
  return attempt(() => (source.version ? source.version() : unknown()), unknown)
}

function woken(): { promise: Promise<void>; wake: () => void } {
  let wake = ignore
  const promise = new Promise<void>((resolve) => (wake = () => resolve()))
  return { promise, wake }
}

/**
 * Tells watchers when to look again. A commit of this store alerts those whose keys it has. Anyone else's shows only in the
 * backend's version, which one poll reads for them all, and alerts them all.
 */
export class Changefeed {
  /** True for as long as anyone watches. */
  polling = false
  readonly #backend: Backend
  readonly #watchers = new Interests<Watcher>()
  /** The watchers have been told of all commits up to this. */
  #version: unknown
  /** Whether a batch of this store is being written straight after that version. */
  #ours = false
  #quietPolls = 0

  constructor(backend: Backend) {
    this.#backend = backend
  }

  /** Runs `work` with a watcher that hears of every commit from now on. */
  async watching(interest: Interest, work: (watcher: Watcher) => Promise<void>): Promise<void> {
    const watcher = new Watcher()
    this.#watchers.add(watcher, interest)
    if (!this.polling) this.#schedule(POLL_MS)
    try {
      await work(watcher)
    } finally {
      this.#watchers.delete(watcher)
      watcher.rest()
    }
  }

  committing({ session }: Batch): void {
    this.#ours = versionOf(session) === this.#version
  }

  committed({ session, changes, error }: Batch): void {
    if (this.#ours && !error) this.#version = versionOf(session)
    this.#ours = false
    if (!error) for (const watcher of this.#watchers.touchedBy(changes)) void watcher.alert()
  }

  close(): void {
    for (const watcher of this.#watchers.all()) void watcher.alert()
  }

  #schedule(delay: number): void {
    this.polling = true
    setTimeout(() => this.#poll(), delay).unref()
  }

  async #poll(): Promise<void> {
    const changed = !this.#watchers.empty && (await this.#hasChanged())
    const watchers = changed ? this.#watchers.all() : []
    let since = performance.now()
    for (let at = 0; at < watchers.length; at += AT_ONCE) {
      const some = watchers.slice(at, at + AT_ONCE).filter((watcher) => this.#watchers.has(watcher))
      await Promise.all(some.map((watcher) => watcher.alert()))
      // The first may have waited for a long writer.
      if (at === 0) since = performance.now()
      await nextTurn()
    }
    this.polling = false
    this.#quietPolls = changed ? 0 : this.#quietPolls + 1
    const usual = this.#quietPolls < QUIET_POLLS ? POLL_MS : QUIET_POLL_MS
    if (this.#watchers.empty) this.#ours = false
    else this.#schedule(Math.min(Math.max(usual, REST * (performance.now() - since)), 20 * POLL_MS))
  }

  async #hasChanged(): Promise<boolean> {
    const known = this.#version
    const version = await versionOf(this.#backend)
    // Nobody else can have committed before a batch that followed the known version, and the next poll sees any after it.
    if (this.#ours || this.#version !== known) return false
    this.#version = version
    return version !== known
  }
}
