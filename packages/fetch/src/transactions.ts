import type { AnyTypes, RequestShelf } from '@shelvedb/core'
import {
  type FetchRequest,
  type Mount,
  READING_METHODS,
  type RequestScope,
  responseFor,
  rollsBack,
} from '@shelvedb/core/adapter'
import { deferBunCookies, dropNextCookies } from './cookies.ts'
import { isResponse, type Outcome, outcomeOf, replay, statusOfResponse } from './outcome.ts'

/** Runs the app's code in a transaction, and ends that by the outcome. Rejects only if the shelf fails. */
type Transact = <T>(work: () => Promise<Outcome<T>>) => Promise<Outcome<T>>
type Plan = [scope: RequestScope, transact: Transact]

const NO_REQUEST =
  'db.shelve found no running request. Wrap the function in db.handler, db.run or db.action. ' +
  'Elsewhere, as in a server component of Next.js, use db.store.'

const handleOf = (scope: RequestScope) => scope as unknown as RequestShelf<AnyTypes>

/** A transaction of its own would wait for the lock of the one that is waiting for it. */
function nestedIn(outer: RequestScope): Plan {
  const transact: Transact = async (work) => {
    // Both calls are made at once, so that a response which begins meanwhile waits for them.
    const writer = handleOf(outer).open()
    const ended = handleOf(outer).transaction(async (inner) => {
      await writer
      const outcome = await work()
      if (rollsBack(outcome.status)) await inner.rollback()
      return outcome
    })
    return (await Promise.all([writer, ended]))[1]
  }
  return [outer, transact]
}

/** For a request that both a middleware and its handler have wrapped. */
function partOf(outer: RequestScope): Plan {
  const transact: Transact = async (work) => {
    const outcome = await work()
    if (rollsBack(outcome.status)) outer.fail()
    return outcome
  }
  return [outer, transact]
}

/** Gives each request and each action its transaction. */
export class Transactions {
  readonly #mounted: Mount<FetchRequest, AnyTypes>

  constructor(mounted: Mount<FetchRequest, AnyTypes>) {
    this.#mounted = mounted
  }

  get handle(): RequestShelf<AnyTypes> {
    const current = this.#mounted.current()
    if (!current) throw new TypeError(NO_REQUEST)
    return handleOf(current.scope)
  }

  async request<T>(request: Request, next: () => T | PromiseLike<T>): Promise<T | Response> {
    const [scope, transact] = this.#planFor(request)
    const sendCookies = deferBunCookies(request)
    let given: unknown
    let outcome: Outcome<T>
    try {
      outcome = await transact(() => outcomeOf(async () => (given = await next()), statusOfResponse))
    } catch (error) {
      scope.report(error)
      if (isResponse(given)) given.body?.cancel().catch(() => {})
      dropNextCookies()
      return responseFor(error)
    }
    // No framework here knows that a busy shelf is a 503, and a conflict a 409.
    const refusal = 'thrown' in outcome && responseFor(outcome.thrown)
    if (refusal && refusal.status !== 500) {
      dropNextCookies()
      return refusal
    }
    sendCookies?.()
    return replay(outcome)
  }

  async action<T>(name: string, action: () => T | PromiseLike<T>): Promise<T> {
    const [, transact] = this.#planFor({ method: 'ACTION', url: name || 'with no name' })
    const outcome = await transact(() => outcomeOf(action, () => 200)).catch((error) => {
      dropNextCookies()
      throw error
    })
    return replay(outcome)
  }

  #planFor(request: FetchRequest): Plan {
    const outer = this.#mounted.current()
    if (outer?.running) {
      if (outer.request === request) return partOf(outer.scope)
      if (outer.scope.writing || !READING_METHODS.has(request.method)) return nestedIn(outer.scope)
    }
    const scope = this.#mounted.enter(request)
    const transact: Transact = async (work) => {
      const outcome = await this.#mounted.run(scope, work)
      await scope.settle(outcome.status)
      return outcome
    }
    return [scope, transact]
  }
}
