import { channel } from 'node:diagnostics_channel'
import { inspect } from 'node:util'
import type { Claim, Outcome } from './ledger.ts'
import type { Policy, WorkOptions } from './options.ts'

const failures = channel('shelvedb:job-failure')
const KEPT_CHARACTERS = 4000

function messageOf(error: unknown): string {
  const message = (error as Error | undefined)?.message ?? error
  return typeof message === 'string' ? message : inspect(error)
}

/** What becomes of a queue's failed attempts, and who is told of them. */
export class Failures {
  readonly #queue: string
  readonly #policy: Policy
  readonly #logger: NonNullable<WorkOptions['logger']>

  constructor(queue: string, policy: Policy, logger: NonNullable<WorkOptions['logger']>) {
    this.#queue = queue
    this.#policy = policy
    this.#logger = logger
  }

  outcomeOf({ attempt }: Claim, error: unknown, again: 'after a backoff' | 'at once' | 'never'): Outcome {
    const { attempts, backoff, maxBackoff } = this.#policy
    const longest = again === 'at once' ? 0 : Math.min(backoff * 2 ** Math.min(attempt - 1, 64), maxBackoff)
    const due = Date.now() + Math.floor(longest * (1 - Math.random() / 4))
    return {
      attempt,
      error: {
        message: messageOf(error).slice(0, KEPT_CHARACTERS),
        stack: inspect(error).slice(0, KEPT_CHARACTERS),
      },
      due: again === 'never' || attempt >= attempts ? undefined : due,
    }
  }

  /** `stored` is undefined if the job was no longer this worker's, or the outcome could not be stored. */
  ofJob(id: string, attempt: number, error: unknown, stored: Outcome | undefined): void {
    const queue = this.#queue
    const final = stored !== undefined && stored.due === undefined
    const sequel = final ? ', and is kept as failed' : ''
    this.#log(`The job ${id} of the queue "${queue}" failed in attempt ${attempt}${sequel}`, error)
    if (failures.hasSubscribers) failures.publish({ queue, id, attempt, error, final })
  }

  ofWorker(error: unknown): void {
    this.#log(`A worker of the queue "${this.#queue}" could not use its shelf, and will try again`, error)
  }

  ofEnding(id: string, error: unknown): void {
    const job = `the job ${id} of the queue "${this.#queue}"`
    this.#log(`The end of ${job} could not be stored, so it will count as if its worker had died`, error)
  }

  #log(what: string, cause: unknown): void {
    const error = new Error(`${what}: ${messageOf(cause)}`, { cause })
    error.stack = `Error: ${error.message}`
    new Promise((resolve) => resolve(this.#logger.error(error))).catch(() => console.error(error))
  }
}
