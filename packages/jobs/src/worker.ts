import { setMaxListeners } from 'node:events'
import type { Shelf } from '@shelvedb/core'
import { Attempt, type Workplace } from './attempt.ts'
import { later, sleep } from './clock.ts'
import { untilDue } from './due.ts'
import { Leases } from './leases.ts'
import { hasKey, type Waiting } from './ledger.ts'
import { assertOptions } from './options.ts'
import { hasCode } from './records.ts'
import type { Schedule } from './schedule.ts'
import type { Worker } from './types.ts'

const LARGEST_CLAIM = 256
const PAUSE_AFTER_ERROR_MS = 1000
/** How long `close` waits for jobs to be handed back, which another's lock can delay. */
const HAND_BACK_MS = 3000

const NEVER = Number.POSITIVE_INFINITY

const dueOf = (head: Waiting[]) => head[0]?.due ?? NEVER

/** One loop claims jobs as they become due and places are free, one tends the leases, and one follows a cron schedule. */
export class Loops implements Worker {
  readonly #place: Workplace
  readonly #schedule: Schedule | undefined
  readonly #concurrency: number
  readonly #leases: Leases
  readonly #running = new Map<Attempt, Promise<void>>()
  /** The claims of jobs with a key, which may wait for a transaction of the app. Each takes a place, and holds up no other. */
  readonly #apart = new Map<string, Promise<unknown>>()
  readonly #claiming = new AbortController()
  readonly #tending = new AbortController()
  readonly #loops: { claiming: Promise<unknown>; tending: Promise<void> }
  #placeFreed = () => {}
  #closed: Promise<void> | undefined

  constructor(place: Workplace, schedule: Schedule | undefined, concurrency: number, lease: number) {
    this.#place = place
    this.#schedule = schedule
    this.#concurrency = concurrency
    this.#leases = new Leases(place, lease)
    setMaxListeners(0, this.#claiming.signal)
    this.#loops = {
      claiming: Promise.all([
        this.#repeat(() => this.#claimNext()),
        schedule && this.#repeat(() => this.#follow(schedule)),
      ]),
      tending: this.#repeat(() => this.#tend(), this.#tending.signal),
    }
  }

  async idle(): Promise<void> {
    const { store, ledger } = this.#place
    const isIdle = async (shelf: Shelf) => {
      const cron = (await this.#schedule?.next(shelf)) ?? NEVER
      const due = Math.min(cron, dueOf(await ledger.head(shelf, 1)))
      return due > Date.now() && !(await ledger.hasClaims(shelf))
    }
    for await (const idle of store.watch(isIdle, { signal: this.#claiming.signal })) if (idle) break
    // A failure is logged after it is stored.
    await Promise.all([...this.#running].flatMap(([attempt, done]) => (attempt.aborted ? done : [])))
  }

  async close(options: { timeout?: number | undefined } = {}): Promise<void> {
    assertOptions('close', options)
    this.#closed ??= this.#stop()
    const closed = this.#closed
    const wait = (milliseconds: number) =>
      new Promise<void>((resolve) => void closed.then(later(milliseconds, resolve)).then(resolve))
    await wait(options.timeout ?? 5000)
    for (const attempt of this.#running.keys()) attempt.handBack()
    await wait(HAND_BACK_MS)
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close()
  }

  get #freePlaces(): number {
    return this.#concurrency - this.#running.size - this.#apart.size
  }

  async #stop(): Promise<void> {
    this.#claiming.abort()
    this.#placeFreed()
    await this.#loops.claiming
    await Promise.all(this.#apart.values())
    await Promise.all(this.#running.values())
    this.#tending.abort()
    await this.#loops.tending
  }

  /** Until the step says that it is done, the signal aborts or the store closes. */
  async #repeat(step: () => Promise<unknown>, signal = this.#claiming.signal): Promise<void> {
    while (!signal.aborted) {
      try {
        if ((await step()) === 'done') return
      } catch (error) {
        if (hasCode(error, 'CLOSED')) return this.#tending.abort()
        if (!signal.aborted) this.#place.failures.ofWorker(error)
        await sleep(Math.min(PAUSE_AFTER_ERROR_MS, this.#leases.beat), signal)
      }
    }
  }

  async #tend(): Promise<void> {
    const { store, ledger } = this.#place
    const { signal } = this.#tending
    const look = async (shelf: Shelf) => ({ due: (await ledger.hasClaims(shelf)) ? 0 : NEVER })
    // An attempt whose job was cancelled has no claim, and must still be told.
    if (this.#running.size === 0 && !(await untilDue(store, look, signal))) return
    await this.#leases.tend([...this.#running.keys()])
    await sleep(this.#leases.beat, signal)
  }

  async #follow(schedule: Schedule): Promise<void> {
    const { store } = this.#place
    const look = async (shelf: Shelf) => ({ due: await schedule.next(shelf) })
    if (await untilDue(store, look, this.#claiming.signal))
      await store.write((shelf) => schedule.advance(shelf))
  }

  async #claimNext(): Promise<void> {
    if (this.#freePlaces <= 0) return new Promise((resolve) => (this.#placeFreed = resolve))
    const { store, ledger } = this.#place
    const look = async (shelf: Shelf) => {
      const first = await ledger.head(shelf, Math.min(this.#freePlaces, LARGEST_CLAIM) + this.#apart.size)
      const head = first.filter(({ id, due }) => !this.#apart.has(id + due))
      return { head, due: dueOf(head) }
    }
    const { head = [] } = (await untilDue(store, look, this.#claiming.signal)) ?? {}
    if (this.#claiming.signal.aborted) return
    const due = head.slice(0, Math.max(this.#freePlaces, 0)).filter((job) => job.due <= Date.now())
    for (const job of due.filter(hasKey)) this.#claimApart(job)
    const others = due.filter((job) => !hasKey(job))
    if (others.length > 0) await this.#claim(others)
  }

  #claimApart(job: Waiting): void {
    const claimed = this.#repeat(() => this.#claim([job]).then(() => 'done')).then(() => {
      this.#apart.delete(job.id + job.due)
      this.#placeFreed()
    })
    this.#apart.set(job.id + job.due, claimed)
  }

  async #claim(jobs: Waiting[]): Promise<void> {
    const { store, ledger } = this.#place
    for (const job of await store.write((shelf) => ledger.claim(shelf, jobs, this.#leases.life))) {
      const attempt = new Attempt(job, this.#place)
      const done = attempt.run().then(() => {
        this.#running.delete(attempt)
        this.#placeFreed()
      })
      this.#running.set(attempt, done)
      if (this.#claiming.signal.aborted) attempt.handBack()
    }
  }
}
