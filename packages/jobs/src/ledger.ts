import { createHash, randomUUID } from 'node:crypto'
import type { Shelf } from '@shelvedb/core'
import { defined, type Found, hasCode, keysUnder, PREFIX, readEach, setWhole, valueIn } from './records.ts'
import type { JobState, StoredJob } from './types.ts'

/*
 * A queue's keys begin with `_jobs:<queue>:`, and go on as follows. Their values are plain JSON, so any codec can store them.
 *
 *   data:<id>            { data }. It is apart from the rest, so a job can be moved even if its payload cannot be read.
 *   waiting:<time>:<id>  a Standing, in the order of the time when it is due
 *   running:<id>         a Claim
 *   failed:<id>          a Standing, with the time when it failed
 *   due:<id>             the time of a job that waits again. For a new job, that is the beginning of its id.
 *   key:<digest>:<id>    marks a waiting job that has a `key`. The digest also ends its id, so no value is needed to find this.
 *   cron                 the schedule
 *
 * A job has exactly one of the three states. Whoever changes it first locks its `data`, so parallel writers take turns.
 * Whoever reads or changes the marks of a `key` locks `key:<digest>:`. So a job does not start before a
 * transaction that was given its id has ended.
 */

const TIME_DIGITS = 9
const PLAIN_ID_LENGTH = 24
const ID = /^[0-9a-z]{24}([0-9a-f]{32})?$/

interface Standing {
  attempt: number
  at?: number
  key?: string | undefined
  error?: StoredJob['error']
}

export interface Claim extends Standing {
  /** It tells this claim from any other that the job has had. */
  token: string
  /** Its worker moves this on for as long as it lives. */
  until: number
}

export type Waiting = { id: string; due: number }
export type Claimed = { id: string; claim: Claim; payload: Found<{ data: unknown }> | undefined }
/** With `due` the job waits again, and without it has failed. */
export type Outcome = { attempt: number; error?: StoredJob['error']; due: number | undefined }

const digits = (number: number, length: number) => Math.ceil(number).toString(36).padStart(length, '0')
const timeIn = (text: string) => Number.parseInt(text.slice(0, TIME_DIGITS), 36)
const digestIn = (id: string) => id.slice(PLAIN_ID_LENGTH)
const digestOf = (key: string) => createHash('sha256').update(key, 'utf16le').digest('hex').slice(0, 32)
export const hasKey = ({ id }: Waiting): boolean => digestIn(id) !== ''

/** What a store that lacks the record's codec cannot know, it must neither show nor overwrite. */
function standingIn(found: Found<Standing> | undefined): Standing {
  if (!found || 'value' in found) return found?.value ?? { attempt: 0 }
  if (hasCode(found.error, 'UNSUPPORTED')) throw found.error
  return { attempt: 0, error: { message: String(found.error), stack: '' } }
}

let added = 0

/** The counter keeps the jobs that a process adds within a millisecond in order. */
function newId(due: number): string {
  return digits(due, TIME_DIGITS) + digits(added++ % 36 ** 3, 3) + randomUUID().slice(-12)
}

export async function namesIn(shelf: Shelf): Promise<string[]> {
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
  readonly #tried = new WeakSet<object>()

  constructor(name: string) {
    this.name = name
    this.#prefix = `${PREFIX}${name}:`
    this.cronKey = `${this.#prefix}cron`
  }

  /** `origin` is the shelf's store, where that is known. Its schemas are then tried only on the first job. */
  async add(shelf: Shelf, data: unknown, due: number, key?: string, origin: object = shelf): Promise<string> {
    const digest = key === undefined ? '' : digestOf(key)
    if (digest) await shelf.lock(this.#ofKey(digest))
    const [twin] = digest ? await keysUnder(shelf, this.#ofKey(digest), { limit: 1 }) : []
    const id = twin ?? newId(due) + digest
    if (!twin) {
      const [place, standing] = [this.#ofWaiting({ id, due }), digest ? { attempt: 0, key } : { attempt: 0 }]
      if (this.#tried.has(origin)) await shelf.set(place, standing)
      else await setWhole(shelf, place, standing).then(() => this.#tried.add(origin))
      await shelf.set(this.#of('data', id), data === undefined ? {} : { data })
    }
    // Also for a twin: a parallel writer that wrote nothing would not be checked, and its snapshot may be old.
    if (digest) await shelf.set(this.#ofMark(id), true)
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
    await shelf.lock([...dataKeys, ...jobs.filter(hasKey).map(({ id }) => this.#ofKey(digestIn(id)))])
    const found = await readEach(shelf, [...dataKeys, ...jobs.map((job) => this.#ofWaiting(job))])
    const [token, at] = [randomUUID(), Date.now()]
    const claimed: Claimed[] = []
    for (const [place, job] of jobs.entries()) {
      const waiting = found[jobs.length + place] as Found<Standing> | undefined
      if (!waiting) continue
      const standing = valueIn(waiting) ?? { attempt: 0 }
      const claim = { ...standing, attempt: standing.attempt + 1, at, token, until: at + life }
      await this.#dequeue(shelf, job)
      await shelf.set(this.#of('running', job.id), claim)
      claimed.push({ id: job.id, claim, payload: found[place] as Claimed['payload'] })
    }
    return claimed
  }

  async hasClaims(shelf: Shelf): Promise<boolean> {
    return (await keysUnder(shelf, this.#of('running'), { limit: 1 })).length > 0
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
    const standing = defined({ attempt, error, key: claim.key })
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
    await this.#requeue(shelf, { id, due: Date.now() }, { ...standingIn(failed), attempt: 0 })
    return true
  }

  async cancel(shelf: Shelf, id: string): Promise<boolean> {
    if (!ID.test(id)) return false
    await shelf.lock([this.#of('data', id), ...(digestIn(id) ? [this.#ofKey(digestIn(id))] : [])])
    const job = { id, due: (await shelf.get(this.#of('due', id))) ?? timeIn(id) }
    let existed = await this.#dequeue(shelf, job)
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
      const { attempt, at = 0, key, error } = standingIn(found[2 * row] as Found<Standing> | undefined)
      const { data } = (valueIn(found[2 * row + 1]) ?? {}) as { data?: unknown }
      const time = new Date(state === 'waiting' ? timeIn(place) : at)
      return { id: idIn(place), state, data, attempt, at: time, key, error }
    })
    return { jobs, cursor: next }
  }

  async #requeue(shelf: Shelf, job: Waiting, standing: Standing): Promise<void> {
    if (hasKey(job)) {
      await shelf.lock(this.#ofKey(digestIn(job.id)))
      await shelf.set(this.#ofMark(job.id), true)
    }
    if (Math.ceil(job.due) !== timeIn(job.id)) await shelf.set(this.#of('due', job.id), Math.ceil(job.due))
    await shelf.set(this.#ofWaiting(job), standing)
  }

  /** Returns whether it was waiting. */
  async #dequeue(shelf: Shelf, job: Waiting): Promise<boolean> {
    if (job.due !== timeIn(job.id)) await shelf.delete(this.#of('due', job.id))
    if (hasKey(job)) await shelf.delete(this.#ofMark(job.id))
    return shelf.delete(this.#ofWaiting(job))
  }

  #of(part: string, rest = ''): string {
    return `${this.#prefix}${part}:${rest}`
  }

  #ofWaiting({ id, due }: Waiting): string {
    return this.#of('waiting', `${digits(due, TIME_DIGITS)}:${id}`)
  }

  #ofKey(digest: string): string {
    return this.#of('key', `${digest}:`)
  }

  #ofMark(id: string): string {
    return this.#ofKey(digestIn(id)) + id
  }
}
