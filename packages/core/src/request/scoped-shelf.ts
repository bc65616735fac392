import { type Awaitable, after } from '../awaitable.ts'
import { EVERYTHING } from '../backends/pages.ts'
import { fault } from '../errors.ts'
import { assertFlag, type Flag, isOptions, misplaced } from '../shelf/arguments.ts'
import { Dictionary } from '../shelf/dictionary.ts'
import type { Handle } from '../shelf/handle.ts'
import type { Scope } from './scope.ts'
import type { RequestScope } from './types.ts'

/** What an adapter puts on the request: the handle for the app, and for the adapter the way to the scope. */
export class ScopedShelf extends Dictionary implements RequestScope {
  readonly #scope: Scope

  constructor(scope: Scope) {
    super(scope.handle)
    this.#scope = scope
  }

  static scopeOf(shelf: RequestScope): Scope {
    return (shelf as ScopedShelf).#scope
  }

  get store(): unknown {
    return this.#scope.mounted.store
  }

  open(flag: Flag = 'c', extra?: unknown): Promise<this> {
    const mode = flag === 'r' ? 'read' : 'write'
    return this.#scope.handle.enqueueOpening(mode, (handle) => {
      assertFlag(flag)
      if (isOptions(extra)) throw misplaced("A request's open", extra)
      return after(mode === 'write' ? this.endReader(handle) : undefined, () =>
        after(handle.decoded ?? handle.begin(mode), (decoded) => {
          if (flag !== 'n') return this
          return after(decoded.guard?.clearing(decoded, EVERYTHING), () => {
            decoded.clear()
            return this
          })
        }),
      )
    })
  }

  protected override endReader(handle: Handle): Awaitable<void> {
    handle.decoded?.transaction.becomeWriter?.()
    if (!handle.decoded || handle.writing) return
    if (handle === this.#scope.handle) return this.#scope.promote(handle.decoded)
    const advice = "Call await shelve.open('c') before shelve.transaction."
    throw fault('READ_ONLY', `A reader cannot become a writer within a nested transaction. ${advice}`)
  }

  get abandoned(): boolean {
    return this.#scope.exchange.clientLeft
  }

  get writing(): boolean {
    return this.#scope.handle.writing
  }

  get inCallback(): boolean {
    return this.#scope.handle.callerInCallback
  }

  get settling(): boolean {
    return this.#scope.settling
  }

  get isCaller(): boolean {
    return this.#scope.isCaller
  }

  get working(): boolean | undefined {
    return this.#scope.working
  }

  set working(working: boolean | undefined) {
    this.#scope.working = working
  }

  beforeReturn(status: number | undefined): Promise<void> | undefined {
    return this.#scope.beforeReturn(status)
  }

  fail(): void {
    this.#scope.fail()
  }

  overtake(): void {
    this.#scope.overtake()
  }

  prepare(status: number): void {
    this.#scope.prepare(status)
  }

  settle(status: number): Promise<void> | undefined {
    return this.#scope.settle(status)
  }
}
