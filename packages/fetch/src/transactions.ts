import { type AnyTypes, type RequestShelf, ShelveError } from '@shelvedb/core'
import {
  type FetchRequest,
  type Mount,
  READING_METHODS,
  type RequestScope,
  responseFor,
  rollsBack,
} from '@shelvedb/core/adapter'
import { deferBunCookies, markNextCookies } from './cookies.ts'
import { isResponse, type Outcome, outcomeOf, replay, statusOfResponse } from './outcome.ts'

/** Runs the app's code in a transaction, and ends that by the outcome. Rejects only if the shelf fails. */
type Transact = <T>(work: () => Promise<Outcome<T>>) => Promise<Outcome<T>>
type Plan = [scope: RequestScope, transact: Transact]

const NO_REQUEST =
  'db.shelve found no running request, so it can only read. Wrap the function in db.handler, db.run or db.action, or use db.store.'
const NO_RESPONSE =
  'The request was rolled back, as db.run or db.handler got no Response from its function. In Hono, use the adapter for Hono.'
const FAILED_BEFORE =
  'The request was rolled back when a db.handler within it failed, and stores nothing after that. Retry outside db.run.'

const handleOf = (scope: RequestScope) => scope as unknown as RequestShelf<AnyTypes>
/** The requests in which a handler has failed within a middleware. */
const failed = new WeakSet<RequestScope>()

/** A transaction of its own would wait for the lock of the one that is waiting for it. */
function nestedIn(outer: RequestScope, writable: boolean): Plan {
  const transact: Transact = async <T>(work: () => Promise<Outcome<T>>) => {
    let outcome: Outcome<T> | undefined
    // Both calls are made at once, so that a response which begins meanwhile waits for them.
    const opened = handleOf(outer).open(writable ? 'c' : 'r')
    const ended = handleOf(outer).transaction(async () => {
      await opened
      outcome = await work()
      // Only a throw also stops what the work has left running.
      if (rollsBack(outcome.status)) throw outcome
    })
    await Promise.all([
      opened,
      ended.catch((error) => (outcome && error === outcome) || Promise.reject(error)),
    ])
    return outcome as Outcome<T>
  }
  return [outer, transact]
}

/** For a request that both a middleware and its handler have wrapped. */
function partOf(outer: RequestScope): Plan {
  const transact: Transact = async (work) => {
    const outcome = await work()
    if (!rollsBack(outcome.status)) return outcome
    failed.add(outer)
    outer.fail()
    return outcome
  }
  return [outer, transact]
}

/** Why the client might be told of a success, though the request's writes are dropped. */
function misleads(scope: RequestScope, outcome: Outcome<unknown>): string | undefined {
  const unanswered = 'value' in outcome && outcome.status >= 500 && !isResponse(outcome.value)
  const reason = unanswered ? NO_RESPONSE : outcome.status < 400 && failed.has(scope) && FAILED_BEFORE
  return reason && scope.dirty ? reason : undefined
}

/** Gives each request and each action its transaction. */
export class Transactions {
  readonly #mounted: Mount<FetchRequest, AnyTypes>

  constructor(mounted: Mount<FetchRequest, AnyTypes>) {
    this.#mounted = mounted
  }

  get handle(): RequestShelf<AnyTypes> {
    // A server pulls a body outside its request's async context.
    return handleOf(
      this.#mounted.current()?.scope ??
        this.#mounted.ended({ method: 'CODE', url: 'outside a request' }, NO_REQUEST),
    )
  }

  async request<T>(request: Request, next: () => T | PromiseLike<T>): Promise<T | Response> {
    const [scope, transact] = this.#planFor(request)
    const [sendCookies, dropCookies] = [deferBunCookies(request), markNextCookies()]
    let given: unknown
    let outcome: Outcome<T>
    try {
      outcome = await transact(() => outcomeOf(async () => (given = await next()), statusOfResponse))
    } catch (error) {
      scope.report(error)
      if (isResponse(given)) given.body?.cancel().catch(() => {})
      dropCookies?.()
      return responseFor(error)
    }
    // No framework here knows that a busy shelf is a 503, and a conflict a 409.
    const refusal = 'thrown' in outcome && responseFor(outcome.thrown)
    if (refusal && refusal.status !== 500) {
      dropCookies?.()
      return refusal
    }
    sendCookies?.()
    return replay(outcome)
  }

  async action<T>(name: string, action: () => T | PromiseLike<T>): Promise<T> {
    const [, transact] = this.#planFor({ method: 'ACTION', url: name || 'with no name' })
    const dropCookies = markNextCookies()
    const outcome = await transact(() => outcomeOf(action, () => 200)).catch((error) => {
      dropCookies?.()
      throw error
    })
    if ('thrown' in outcome && outcome.thrown instanceof ShelveError) dropCookies?.()
    return replay(outcome)
  }

  #planFor(request: FetchRequest): Plan {
    const outer = this.#mounted.current()
    if (outer?.running) {
      if (outer.request === request) return partOf(outer.scope)
      if (outer.scope.writing || !READING_METHODS.has(request.method))
        return nestedIn(outer.scope, this.#mounted.writable)
    }
    const scope = this.#mounted.enter(request)
    const transact: Transact = async (work) => {
      const outcome = await this.#mounted.run(scope, work)
      const problem = misleads(scope, outcome)
      await scope.settle(problem ? 500 : outcome.status)
      if (problem) throw new TypeError(problem)
      return outcome
    }
    return [scope, transact]
  }
}
