import { type Shelf, ShelveError } from '@shelvedb/core'
import { Attempt, type Workplace } from './attempt.ts'
import { later, sleep } from './clock.ts'
import { Leases } from './leases.ts'
import type { Waiting } from './ledger.ts'
import { assertOptions } from './options.ts'
import type { Schedule } from './schedule.ts'
import type { Worker } from './types.ts'

const LARGEST_CLAIM = 256
const PAUSE_AFTER_ERROR_MS = 1000
/** The time of day can jump, so a wait for a job looks at it this often. */
const CLOCK_CHECK_MS = 100

type Outlook = { head: Waiting[]; cron: number }

const firstTime = ({ head, cron }: Outlook) => Math.min(head[0]?.due ?? cron, cron)

/** Two loops: one claims jobs as they become due and places are free, and the other tends the leases. */
export class Loops implements Worker {
  readonly #place: Workplace
  readonly #schedule: Schedule | undefined
  readonly #concurrency: number
  readonly #leases: Leases
  readonly #running = new Map<Attempt, Promise<void>>()
  readonly #claiming = new AbortController()
  readonly #tending = new AbortController()
  readonly #loops: [claiming: Promise<void>, tending: Promise<void>]
  /** These end the wait for a free place, and that for a job. */
  #placeFreed = () => {}
  #watch: AbortController | undefined
  #closed: Promise<void> | undefined

  constructor(place: Workplace, schedule: Schedule | undefined, concurrency: number, lease: number) {
    this.#place = place
    this.#schedule = schedule
    this.#concurrency = concurrency
    this.#leases = new Leases(place, lease)
    const { signal } = this.#tending
    const tend = () =>
      this.#leases.tend([...this.#running.keys()]).then(() => sleep(this.#leases.beat, signal))
    this.#loops = [this.#repeat(() => this.#claimNext(), this.#claiming.signal), this.#repeat(tend, signal)]
  }

  async idle(): Promise<void> {
    const { store, ledger } = this.#place
    const isIdle = async (shelf: Shelf) =>
      firstTime(await this.#look(shelf, 1)) > Date.now() && (await ledger.count(shelf, 'running')) === 0
    for await (const idle of store.watch(isIdle, { signal: this.#claiming.signal })) if (idle) break
    // A failure is logged after it is stored.
    await Promise.all([...this.#running].flatMap(([attempt, done]) => (attempt.aborted ? done : [])))
  }

  async close(options: { timeout?: number | undefined } = {}): Promise<void> {
    assertOptions('close', options)
    const handBack = () => {
      for (const attempt of this.#running.keys()) attempt.handBack()
    }
    const cancel = later(options.timeout ?? 5000, handBack)
    this.#closed ??= this.#stop()
    await this.#closed
    cancel()
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  async #stop(): Promise<void> {
    this.#claiming.abort()
    this.#watch?.abort()
    this.#placeFreed()
    await this.#loops[0]
    await Promise.all(this.#running.values())
    this.#tending.abort()
    await this.#loops[1]
  }

  /** Until the signal aborts or the store closes. */
  async #repeat(step: () => Promise<void>, signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      try {
        await step()
      } catch (error) {
        if (error instanceof ShelveError && error.code === 'SHELVE_CLOSED') return this.#tending.abort()
        this.#place.failures.ofWorker(error)
        await sleep(Math.min(PAUSE_AFTER_ERROR_MS, this.#leases.beat), signal)
      }
    }
  }

  async #claimNext(): Promise<void> {
    if (this.#running.size >= this.#concurrency) return new Promise((resolve) => (this.#placeFreed = resolve))
    const { store, ledger } = this.#place
    const outlook = await this.#untilDue()
    if (!outlook || this.#claiming.signal.aborted) return
    const now = Date.now()
    if (outlook.cron <= now) return store.write((shelf) => this.#schedule?.advance(shelf))
    const due = outlook.head.filter((job) => job.due <= now)
    for (const job of await store.write((shelf) => ledger.claim(shelf, due, this.#leases.life))) {
      const attempt = new Attempt(job, this.#place)
      const done = attempt.run().then(() => {
        this.#running.delete(attempt)
        this.#placeFreed()
      })
      this.#running.set(attempt, done)
      if (this.#claiming.signal.aborted) attempt.handBack()
    }
  }

  /** Only reads. Returns undefined if it is time to look again. */
  async #untilDue(): Promise<Outlook | undefined> {
    const watch = new AbortController()
    this.#watch = watch
    const look = (shelf: Shelf) =>
      this.#look(shelf, Math.min(this.#concurrency - this.#running.size, LARGEST_CLAIM))
    let cancel = () => {}
    const wakeAt = (time: number): void => {
      const left = time - Date.now()
      if (left <= 0) watch.abort()
      else if (left < Number.POSITIVE_INFINITY)
        cancel = later(Math.min(left, CLOCK_CHECK_MS), () => wakeAt(time))
    }
    try {
      for await (const outlook of this.#place.store.watch(look, { signal: watch.signal })) {
        cancel()
        if (firstTime(outlook) <= Date.now()) return outlook
        wakeAt(firstTime(outlook))
      }
      return undefined
    } finally {
      cancel()
    }
  }

  async #look(shelf: Shelf, limit: number): Promise<Outlook> {
    const cron = (await this.#schedule?.next(shelf)) ?? Number.POSITIVE_INFINITY
    return { head: await this.#place.ledger.head(shelf, limit), cron }
  }
}
