import { after } from '../awaitable.ts'
import { EVERYTHING } from '../kv/keys.ts'
import { assertFlag, assertNoOptions, type Flag } from '../shelf/arguments.ts'
import { Dictionary } from '../shelf/dictionary.ts'
import type { Scope } from './scope.ts'
import type { RequestScope } from './types.ts'

/** What an adapter puts on the request: the handle for the app, and for the adapter the way to the scope. */
export class ScopedShelf extends Dictionary implements RequestScope {
  working: boolean | undefined = undefined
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
    const { handle } = this.#scope
    try {
      assertFlag(flag)
      assertNoOptions("A request's open", extra)
    } catch (error) {
      return handle.refuse(flag === 'r' ? 'read' : 'write', error)
    }
    return handle.run(flag === 'r' ? 'be reader' : 'be writer', (records) =>
      flag === 'n' ? after(records.clear(EVERYTHING), () => this) : this,
    )
  }

  get abandoned(): boolean {
    return this.#scope.exchange.clientLeft
  }

  get writing(): boolean {
    return this.#scope.handle.writing
  }

  get dirty(): boolean {
    return this.writing && this.#scope.handle.records?.dirty !== false
  }

  get inCallback(): boolean {
    return this.#scope.handle.callerInCallback
  }

  get settling(): boolean {
    return this.#scope.phase === 'ending'
  }

  get isCaller(): boolean {
    return this.#scope.isCaller
  }

  beforeReturn(status: number | undefined): Promise<void> | undefined {
    return this.#scope.beforeReturn(status)
  }

  fail(): void {
    this.#scope.fail('failed')
  }

  overtake(): void {
    this.#scope.fail('overtaken')
  }

  prepare(status: number): void {
    this.#scope.prepare(status)
  }

  report(error: unknown): void {
    this.#scope.log(error)
  }

  settle(status: number): Promise<void> | undefined {
    return this.#scope.settle(status)
  }
}
