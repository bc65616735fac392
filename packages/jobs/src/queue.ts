import type { RequestShelf, Shelf, Store } from '@shelvedb/core'
import type { Workplace } from './attempt.ts'
import { Failures } from './failures.ts'
import { Ledger, namesIn } from './ledger.ts'
import {
  type AddOptions,
  assertOptions,
  policyOf,
  type QueueOptions,
  type WorkOptions,
  wrong,
} from './options.ts'
import { checked, copyOf } from './payload.ts'
import { calendarOf, Schedule } from './schedule.ts'
import type { Job, JobState, Schema, StoredJob, Worker } from './types.ts'
import { Loops } from './worker.ts'

/** Each method that takes a `shelf` is part of that handle's transaction. Given a store, it is a transaction of its own. */
export interface Queue<In = unknown, Out = In> {
  readonly name: string
  /** Adds a job, and returns its id. */
  add(shelf: Shelf | Store, data: In, options?: AddOptions): Promise<string>
  /** Starts a worker. What the handler writes through `shelf` is stored exactly once, together with the job's end. */
  work<S>(
    store: Store<S>,
    handler: (job: Job<Out>, shelf: Shelf<S>) => unknown,
    options?: WorkOptions,
  ): Worker
  /** Counts the jobs of one state, or all. */
  count(shelf: Shelf | Store, options?: { state?: JobState | undefined }): Promise<number>
  /** Lists up to `limit` jobs, 100 by default. The cursor leads to the next page, and is undefined on the last. */
  page(
    shelf: Shelf | Store,
    options: { state: JobState; limit?: number | undefined; cursor?: string | undefined },
  ): Promise<{ jobs: StoredJob<In>[]; cursor: string | undefined }>
  /** Makes a failed job due, with all of its attempts. Returns false if there is no such failed job. */
  retry(shelf: Shelf | Store, id: string): Promise<boolean>
  /** Deletes a job. One that is running can then store nothing. Returns false if there is no such job. */
  cancel(shelf: Shelf | Store, id: string): Promise<boolean>
}

const STATES: JobState[] = ['waiting', 'running', 'failed']

const isStore = (target: unknown): target is Store =>
  typeof (target as Store | undefined)?.watch === 'function'

function assertShelf(target: unknown): void {
  if (typeof (target as Shelf | undefined)?.transaction !== 'function')
    throw wrong('The first argument', 'a handle, such as request.shelve, or a store', target)
}

/** It is one call on a handle, so it is whole or undone, keeps its turn, and fails the transaction if nobody awaits it. */
function change<T>(target: Shelf | Store, work: (shelf: Shelf) => Promise<T>): Promise<T> {
  assertShelf(target)
  return isStore(target) ? target.write(work) : target.transaction(work)
}

async function read<T>(target: Shelf | Store, work: (shelf: Shelf) => Promise<T>): Promise<T> {
  assertShelf(target)
  return isStore(target) ? target.read(work) : work(target)
}

function idOf(id: unknown): string {
  if (typeof id !== 'string') throw wrong("A job's id", 'a string', id)
  return id
}

/** Returns the names of the queues that have a job or a schedule on the shelf. */
export function queueNames(shelf: Shelf | Store): Promise<string[]> {
  return read(shelf, namesIn)
}

/** Describes a queue whose payloads are checked by, and take their types from, the option `schema`. */
export function queue<In, Out>(
  name: string,
  options: QueueOptions & { schema: Schema<In, Out> },
): Queue<In, Out>
/**
 * Describes a queue. It opens nothing, and works on any shelf that it is given.
 *
 *     const mail = queue<{ to: string }>('mail')
 *     await mail.add(request.shelve, { to })
 *     mail.work(store, (job) => send(job.data.to))
 */
export function queue<T = unknown>(name: string, options?: QueueOptions): Queue<T>
export function queue(name: string, options: QueueOptions & { schema?: Schema } = {}): Queue {
  if (typeof name !== 'string' || !/^[\w.-]{1,100}$/.test(name))
    throw wrong("A queue's name", 'up to 100 letters, digits, dots, dashes and underscores', name)
  assertOptions('queue', options)
  if (options.timeZone && !options.cron) throw new TypeError('timeZone is for a queue with the option cron.')
  if (options.schema && options.cron)
    throw new TypeError('A cron queue has no payloads, and so takes no schema.')
  const [ledger, policy] = [new Ledger(name), policyOf(options)]
  const calendar = options.cron === undefined ? undefined : calendarOf(options.cron, options.timeZone)

  return {
    name,

    add(target, payload, options = {}) {
      const data = copyOf(payload)
      return change(target, (shelf) => {
        assertOptions('add', options)
        const { delay, at, key } = options
        if (delay !== undefined && at !== undefined)
          throw new TypeError('add takes delay or at, but not both.')
        const origin = (target as Partial<RequestShelf>).store ?? target
        const add = () => ledger.add(shelf, data, Number(at ?? Date.now() + (delay ?? 0)), key, origin)
        return policy.schema ? checked(name, policy.schema, data).then(add) : add()
      })
    },

    work(store, handler, options = {}) {
      if (!isStore(store)) throw wrong('The first argument of work', 'a store', store)
      if (typeof handler !== 'function') throw wrong('The handler', 'a function', handler)
      assertOptions('work', options)
      const { concurrency = 1, lease = 15_000, logger = console } = options
      const place = {
        store,
        ledger,
        policy,
        handler,
        failures: new Failures(name, policy, logger),
      } as Workplace
      return new Loops(place, calendar && new Schedule(ledger, calendar), concurrency, lease)
    },

    count: (target, options = {}) =>
      read(target, async (shelf) => {
        assertOptions('count', options)
        let count = 0
        for (const state of options.state ? [options.state] : STATES)
          count += await ledger.count(shelf, state)
        return count
      }),

    page: (target, options) =>
      read(target, (shelf) => {
        if (options !== undefined) assertOptions('page', options)
        if (!options?.state) throw new TypeError('page needs a state: "waiting", "running" or "failed".')
        return ledger.page(shelf, options.state, options.limit ?? 100, options.cursor)
      }),

    retry: (target, id) => change(target, (shelf) => ledger.retry(shelf, idOf(id))),

    cancel: (target, id) => change(target, (shelf) => ledger.cancel(shelf, idOf(id))),
  }
}
