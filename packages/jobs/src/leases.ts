import type { Shelf } from '@shelvedb/core'
import type { Attempt, Workplace } from './attempt.ts'
import type { Claim, Outcome } from './ledger.ts'

// In beats, of which a lease has 15. A dead worker's claim lapses, is noticed within a beat, and is taken after the grace.
const BEATS = 15
const LIFE = 11
const GRACE = 2

/**
 * Keeps a worker's claims alive, and frees the jobs of workers that have died. A long transaction can keep a live worker
 * from renewing. So a lapsed claim is taken only when it has stayed so through a few more of our own write transactions.
 */
export class Leases {
  readonly beat: number
  /** How long a claim lasts unless it is renewed. */
  readonly life: number
  readonly #place: Workplace
  /** How often each lapsed claim has been seen as it is, by its id and its time. */
  #sightings = new Map<string, number>()

  constructor(place: Workplace, lease: number) {
    this.#place = place
    this.beat = lease / BEATS
    this.life = Math.ceil(LIFE * this.beat)
  }

  /** To be called once in each beat, with the attempts that have begun by then. */
  async tend(attempts: Attempt[]): Promise<void> {
    const { store, ledger, failures } = this.#place
    const claims = await store.read((shelf) => ledger.claims(shelf))
    const own = new Set<string>()
    // These have their jobs' locks, and a renewal that waited for one would hold up the rest.
    const committing = new Set(attempts.flatMap(({ fenced, job }) => (fenced ? job.id : [])))
    for (const attempt of attempts) {
      const { id, claim } = attempt.job
      if (claims.get(id)?.token === claim.token) own.add(id + claim.token)
      else attempt.lose()
    }
    const isOwn = (id: string, claim: Claim) => own.has(id + claim.token)
    const ids = [...claims]
      .filter(([id, claim]) => claim.until <= Date.now() + (isOwn(id, claim) ? this.life - this.beat : 0))
      .map(([id]) => id)
      .filter((id) => !committing.has(id))
    if (ids.length === 0) return this.#sightings.clear()
    const error = new Error('Its worker died or stood still.')
    const { sightings, freed } = await store.write((shelf) => this.#settle(shelf, ids, isOwn, error))
    this.#sightings = sightings
    for (const [id, outcome] of freed) failures.ofJob(id, outcome.attempt, error, outcome)
  }

  async #settle(shelf: Shelf, ids: string[], isOwn: (id: string, claim: Claim) => boolean, error: Error) {
    const { ledger, failures } = this.#place
    const sightings = new Map<string, number>()
    const freed = new Map<string, Outcome>()
    for (const [id, claim] of await ledger.claims(shelf, ids)) {
      if (isOwn(id, claim)) await ledger.renew(shelf, id, claim, this.life)
      else if (claim.until <= Date.now()) {
        const seen = this.#sightings.get(id + claim.until) ?? 0
        sightings.set(id + claim.until, seen + 1)
        if (seen < GRACE) continue
        // A job that kills its process takes those beside it along. The jitter of a backoff draws them apart.
        const again = claim.error?.message === error.message ? 'after a backoff' : 'at once'
        const outcome = failures.outcomeOf(claim, error, again)
        await ledger.release(shelf, id, claim, outcome)
        freed.set(id, outcome)
      }
    }
    return { sightings, freed }
  }
}
