import { createHash, randomUUID } from 'node:crypto'
import { type Shelf, ShelveError } from '@shelvedb/core'
import type { JobState, StoredJob } from './types.ts'

/*
 * A queue's keys begin with `_jobs:<queue>:`, and go on as follows. Their values are plain JSON, so any codec can store them.
 *
 *   data:<id>            { data }. It is apart from the rest, so a job can be moved even if its payload cannot be read.
 *   waiting:<time>:<id>  a Standing, in the order of the time when it is due
 *   running:<id>         a Claim
 *   failed:<id>          a Standing, with the time when it failed
 *   due:<id>             the time of a job that waits again. For a new job, that is the beginning of its id.
 *   key:<digest>         the ids of the waiting jobs that have one `key`
 *   cron                 the schedule
 *
 * A job has exactly one of the three states. Whoever changes it first locks its `data`, so parallel writers take turns.
 */

const PREFIX = '_jobs:'
const TIME_DIGITS = 9
const ID = /^[0-9a-z]{24}$/

interface Standing {
  attempt: number
  at?: number
  key?: string
  error?: StoredJob['error']
}

export interface Claim extends Standing {
  /** It tells this claim from any other that the job has had. */
  token: string
  /** Its worker moves this on for as long as it lives. */
  until: number
}

export type Waiting = { id: string; due: number }
/** A value, or why it cannot be read. */
export type Found<T> = { value: T } | { error: ShelveError }
export type Claimed = { id: string; claim: Claim; payload: Found<{ data: unknown }> | undefined }
/** With `due` the job waits again, and without it has failed. */
export type Outcome = { attempt: number; error?: StoredJob['error']; due: number | undefined }

const digits = (number: number, length: number) => Math.ceil(number).toString(36).padStart(length, '0')
const timeIn = (text: string) => Number.parseInt(text.slice(0, TIME_DIGITS), 36)
export const valueIn = <T>(found: Found<T> | undefined): T | undefined =>
  found && 'value' in found ? found.value : undefined
/** Pickle would turn undefined into null. */
const defined = (fields: object) =>
  Object.fromEntries(Object.entries(fields).filter(([, v]) => v !== undefined))

let added = 0

/** The counter keeps the jobs that a process adds within a millisecond in order. */
function newId(due: number): string {
  return digits(due, TIME_DIGITS) + digits(added++ % 36 ** 3, 3) + randomUUID().slice(-12)
}

const isUnreadable = (error: unknown): error is ShelveError =>
  error instanceof ShelveError &&
  ['SHELVE_CORRUPT', 'SHELVE_INVALID_VALUE', 'SHELVE_UNSUPPORTED'].includes(error.code)

/** As `getMany`, but a value that cannot be read spoils no other. */
export async function readEach<T>(shelf: Shelf, keys: string[]): Promise<(Found<T> | undefined)[]> {
  try {
    return (await shelf.getMany(keys)).map((value) => (value === undefined ? undefined : { value }))
  } catch (error) {
    if (!isUnreadable(error)) throw error
    if (keys.length === 1) return [{ error }]
    return (await Promise.all(keys.map((key) => readEach<T>(shelf, [key])))).flat()
  }
}

async function keysUnder(shelf: Shelf, prefix: string, more: { start?: string; limit?: number }) {
  const rests: string[] = []
  for await (const key of shelf.keys({ prefix, ...more })) rests.push(key.slice(prefix.length))
  return rests
}

/** Returns the names of the queues that have a job or a schedule on the shelf. */
export async function queueNames(shelf: Shelf): Promise<string[]> {
  const names: string[] = []
  for (let start = PREFIX; ; ) {
    const [rest] = await keysUnder(shelf, PREFIX, { start, limit: 1 })
    if (rest === undefined) return names.sort()
    const name = /^[\w.-]+(?=:)/.exec(rest)?.[0]
    if (name) names.push(name)
    start = PREFIX + (name ? `${name};` : `${rest}\0`)
  }
}

/** Where one queue's jobs are stored, and each change of their state. A method works within the transaction that it is given. */
export class Ledger {
  readonly name: string
  readonly cronKey: string
  readonly #prefix: string

  constructor(name: string) {
    this.name = name
    this.#prefix = `${PREFIX}${name}:`
    this.cronKey = `${this.#prefix}cron`
  }

  async add(shelf: Shelf, data: unknown, due: number, key?: string): Promise<string> {
    const id = newId(due)
    if (key !== undefined) {
      const [first] = await this.#sharing(shelf, key)
      if (first) return first
      await shelf.set(this.#ofKey(key), [id])
    }
    await shelf.set(this.#of('data', id), { data })
    await shelf.set(this.#ofWaiting({ id, due }), key === undefined ? { attempt: 0 } : { attempt: 0, key })
    return id
  }

  /** The jobs that are due first. */
  async head(shelf: Shelf, limit: number): Promise<Waiting[]> {
    const places = await keysUnder(shelf, this.#of('waiting'), { limit })
    return places.map((place) => ({ id: place.slice(TIME_DIGITS + 1), due: timeIn(place) }))
  }

  /** Begins an attempt at each of the jobs that is still waiting. */
  async claim(shelf: Shelf, jobs: Waiting[], life: number): Promise<Claimed[]> {
    const dataKeys = jobs.map(({ id }) => this.#of('data', id))
    await shelf.lock(dataKeys)
    const found = await readEach(shelf, [...dataKeys, ...jobs.map((job) => this.#ofWaiting(job))])
    const [token, at] = [randomUUID(), Date.now()]
    const claimed: Claimed[] = []
    for (const [place, job] of jobs.entries()) {
      const waiting = found[jobs.length + place] as Found<Standing> | undefined
      if (!waiting) continue
      const standing = valueIn(waiting) ?? { attempt: 0 }
      const claim = { ...standing, attempt: standing.attempt + 1, at, token, until: at + life }
      await this.#dequeue(shelf, job, standing.key)
      await shelf.set(this.#of('running', job.id), claim)
      claimed.push({ id: job.id, claim, payload: found[place] as Claimed['payload'] })
    }
    return claimed
  }

  /** Those of the given jobs, which are then locked, or else all. One that cannot be read is nobody's, and has lapsed. */
  async claims(shelf: Shelf, only?: string[]): Promise<Map<string, Claim>> {
    if (only) await shelf.lock(only.map((id) => this.#of('data', id)))
    const ids = only ?? (await keysUnder(shelf, this.#of('running'), {}))
    const found = await readEach<Claim>(
      shelf,
      ids.map((id) => this.#of('running', id)),
    )
    const claims = new Map<string, Claim>()
    for (const [at, id] of ids.entries())
      if (found[at]) claims.set(id, valueIn(found[at]) ?? { attempt: 1, token: '', until: 0 })
    return claims
  }

  /** The fence. Only if this is true may the transaction store anything for the attempt. */
  async holds(shelf: Shelf, { id, claim }: Claimed): Promise<boolean> {
    await shelf.lock(this.#of('data', id))
    // The payload is deleted next, and fetching it along saves PostgreSQL a round trip.
    const [found] = await readEach<Claim>(shelf, [this.#of('running', id), this.#of('data', id)])
    return valueIn(found)?.token === claim.token
  }

  // These three are for one who has just read the claim under its lock.

  async renew(shelf: Shelf, id: string, claim: Claim, life: number): Promise<void> {
    await shelf.set(this.#of('running', id), { ...claim, until: Date.now() + life })
  }

  async finish(shelf: Shelf, id: string): Promise<void> {
    await shelf.delete(this.#of('running', id))
    await shelf.delete(this.#of('data', id))
  }

  async release(shelf: Shelf, id: string, claim: Claim, outcome: Outcome): Promise<void> {
    const { attempt, due, error = claim.error } = outcome
    const standing = defined({ attempt, error, key: claim.key }) as unknown as Standing
    await shelf.delete(this.#of('running', id))
    if (due === undefined) await shelf.set(this.#of('failed', id), { ...standing, at: Date.now() })
    else await this.#requeue(shelf, { id, due }, standing)
  }

  async retry(shelf: Shelf, id: string): Promise<boolean> {
    if (!ID.test(id)) return false
    await shelf.lock(this.#of('data', id))
    const [failed] = await readEach<Standing>(shelf, [this.#of('failed', id)])
    if (!failed) return false
    await shelf.delete(this.#of('failed', id))
    await this.#requeue(shelf, { id, due: Date.now() }, { ...valueIn(failed), attempt: 0 })
    return true
  }

  async cancel(shelf: Shelf, id: string): Promise<boolean> {
    if (!ID.test(id)) return false
    await shelf.lock(this.#of('data', id))
    const job = { id, due: (await shelf.get(this.#of('due', id))) ?? timeIn(id) }
    const [waiting] = await readEach<Standing>(shelf, [this.#ofWaiting(job)])
    if (waiting) await this.#dequeue(shelf, job, valueIn(waiting)?.key)
    let existed = waiting !== undefined
    for (const part of ['running', 'failed', 'data'])
      if (await shelf.delete(this.#of(part, id))) existed = true
    return existed
  }

  count(shelf: Shelf, state: JobState): Promise<number> {
    return shelf.count({ prefix: this.#of(state) })
  }

  /** A cursor is what follows the state in the key of the page's first job. */
  async page(
    shelf: Shelf,
    state: JobState,
    limit: number,
    cursor = '',
  ): Promise<{ jobs: StoredJob[]; cursor: string | undefined }> {
    const places = await keysUnder(shelf, this.#of(state), {
      start: this.#of(state, cursor),
      limit: limit + 1,
    })
    const [next] = places.splice(limit)
    const idIn = (place: string) => place.slice(place.indexOf(':') + 1)
    const found = await readEach(
      shelf,
      places.flatMap((place) => [this.#of(state, place), this.#of('data', idIn(place))]),
    )
    const jobs = places.map((place, row) => {
      const { attempt = 0, at = 0, key, error } = (valueIn(found[2 * row]) ?? {}) as Partial<Standing>
      const { data } = (valueIn(found[2 * row + 1]) ?? {}) as { data?: unknown }
      const time = new Date(state === 'waiting' ? timeIn(place) : at)
      return { id: idIn(place), state, data, attempt, at: time, key, error }
    })
    return { jobs, cursor: next }
  }

  async #requeue(shelf: Shelf, job: Waiting, standing: Standing): Promise<void> {
    const { key } = standing
    if (key !== undefined) await shelf.set(this.#ofKey(key), [...(await this.#sharing(shelf, key)), job.id])
    if (Math.ceil(job.due) !== timeIn(job.id)) await shelf.set(this.#of('due', job.id), Math.ceil(job.due))
    await shelf.set(this.#ofWaiting(job), standing)
  }

  async #dequeue(shelf: Shelf, job: Waiting, key: string | undefined): Promise<void> {
    await shelf.delete(this.#ofWaiting(job))
    if (job.due !== timeIn(job.id)) await shelf.delete(this.#of('due', job.id))
    if (key === undefined) return
    const others = (await this.#sharing(shelf, key)).filter((id) => id !== job.id)
    await (others.length > 0 ? shelf.set(this.#ofKey(key), others) : shelf.delete(this.#ofKey(key)))
  }

  /** The lock also keeps such a job from starting before the transaction that was given its id has ended. */
  async #sharing(shelf: Shelf, key: string): Promise<string[]> {
    await shelf.lock(this.#ofKey(key))
    const [ids] = await readEach<string[]>(shelf, [this.#ofKey(key)])
    return valueIn(ids) ?? []
  }

  #of(part: string, rest = ''): string {
    return `${this.#prefix}${part}:${rest}`
  }

  #ofWaiting({ id, due }: Waiting): string {
    return this.#of('waiting', `${digits(due, TIME_DIGITS)}:${id}`)
  }

  #ofKey(key: string): string {
    return this.#of('key', createHash('sha256').update(key, 'utf16le').digest('base64url'))
  }
}
