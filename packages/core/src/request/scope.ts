import { type Awaitable, after, attempt, ignore } from '../awaitable.ts'
import { clearTimeout, setTimeout } from '../clock.ts'
import { fault } from '../errors.ts'
import type { DecodedTransaction } from '../shelf/decoded-transaction.ts'
import { Handle, type Owner } from '../shelf/handle.ts'
import { ReadLog } from '../shelf/read-log.ts'
import type { Mode, Opening, Transaction } from '../shelf/transaction.ts'
import { type Caller, callers, type Holder, ownHolder } from '../store/caller.ts'
import type { Connector } from '../store/connector.ts'
import type { Opener } from '../store/database.ts'
import type { Binding } from './binding.ts'
import { currentScope } from './current.ts'
import { Exchange } from './exchange.ts'
import { Promotion } from './promotion.ts'
import { refusingWrites } from './refusal.ts'
import { ScopedShelf } from './scoped-shelf.ts'
import { ROLLBACK, type State, verdictFor } from './verdict.ts'
import { warnOfLostUpdate, warnOfSlowHolder } from './warnings.ts'
import { Watch, type Watched } from './watchdog.ts'

export interface Mounted<R> {
  readonly name: string
  readonly store: unknown
  readonly connector: Connector
  readonly binding: Binding<R>
}

/** How long a writer whose response is ready waits for that response's head, before it commits without it. */
const HEAD_PATIENCE_MS = 25
const READING_METHODS = new Set(['GET', 'HEAD', 'OPTIONS'])
const ANSWERED =
  "The response has begun, so the request's handle is closed. Use store.read, store.write or store.open instead."
const CLIENT_LEFT = 'The client left and the handler went on, so the request was rolled back.'
const ANSWER_AWAITED =
  'A callback of update or transaction answered the request and then did not return, so the request was rolled back. ' +
  'The response is sent only after that callback has returned: wait for the response outside it.'
const OVERTAKEN =
  'Other middleware answered while the handler was still at work, so the request was rolled back. ' +
  'A time-out should answer with a 408, 503 or 504.'
const NOW = Promise.resolve()
const RUNNING: State = { is: 'running' }
const FAILED: State = { is: 'failed' }
const ENDED: State = { is: 'ended' }

/**
 * The rules under which a request is a transaction, for every framework. A scope owns the request's handle, and
 * ends its transaction once: when the response begins, after all calls made until then, as `verdictFor` decides.
 */
export class Scope<R = unknown> implements Owner, Caller, Opener, Watched {
  readonly shelf: ScopedShelf
  readonly mounted: Mounted<R>
  readonly exchange: Exchange<R>
  readonly handle: Handle
  readonly endsItself = true
  cancel: ((reason: unknown) => void) | undefined = undefined
  opened: Set<Holder> | undefined = undefined
  /** Whether the handler is at work, where the adapter can tell. */
  working: boolean | undefined = undefined
  /** The scope that was current when this one first became so. Null if none was. */
  #outer: Scope | null | undefined
  /** The names under which this request's stores were mounted again, after this scope was made. */
  #aliases: Map<string, Scope> | undefined
  #state: State = RUNNING
  /** The response that the framework has ready, while its head is awaited. */
  #ready: { status: number; timer?: NodeJS.Timeout } | undefined
  /** The end of the transaction, while it is under way. */
  #ending: Promise<void> | undefined
  /** Set once something else has answered for a handler that was still at work. Then no success may hide dropped writes. */
  #overtaken = false
  #droppedWrites = false
  #watch: Watch | undefined
  /** Whose code began the transaction: this request's, or that of a callback or another scope within it. */
  #beginner: Caller | undefined
  /** Waits for the writer that takes a reader's place. */
  #promotion: Promotion | undefined

  constructor(mounted: Mounted<R>, request: R) {
    this.mounted = mounted
    this.exchange = new Exchange(mounted.binding, request, this)
    this.handle = new Handle(mounted.connector.codec, this)
    this.shelf = new ScopedShelf(this as Scope)
  }

  /** Runs `next` within this scope, and within any that the running code has entered since. */
  run<T>(next: () => T): T {
    if (this.#outer === undefined) this.#outer = currentScope() ?? null
    else if (this.isCaller) return next()
    return callers.run(this, next)
  }

  /** Whether the running code is within this scope. */
  get isCaller(): boolean {
    return currentScope()?.find((mounted) => mounted === this.mounted) === this
  }

  /** The innermost scope that fits, from this one outwards. */
  find(fits: (mounted: Mounted<unknown>) => boolean): Scope | undefined {
    return fits(this.mounted as Mounted<unknown>) ? (this as Scope) : this.#outer?.find(fits)
  }

  /** The scope that was last mounted under that name, from this one outwards. */
  named(name: string): Scope | undefined {
    return (
      this.#aliases?.get(name) ?? (this.mounted.name === name ? (this as Scope) : this.#outer?.named(name))
    )
  }

  alias(name: string, scope: Scope): void {
    this.#aliases ??= new Map()
    this.#aliases.set(name, scope)
  }

  // What the adapter says.

  /** The handler threw: its writes are dropped, and whatever answers in its place commits nothing. */
  fail(): void {
    if (this.#state !== RUNNING || this.#ending) return
    this.#state = FAILED
    const { handle } = this
    const rollback = () =>
      attempt(
        () => this.#rollBack(),
        (error) => {
          if (this.#state === FAILED) this.#state = { is: 'read a failed batch', error }
        },
      )
    attempt(() => handle.afterCalls(rollback), ignore)
  }

  overtake(): void {
    if (this.#state === ENDED || this.#ending) return
    this.#overtaken = true
    this.fail()
  }

  /**
   * The framework has its response ready, and the handle is closed. A writer still waits for the head, since a header
   * may be refused or a stream may fail. It does not wait long, since a stream may also be silent.
   */
  prepare(status: number): void {
    if (this.exchange.undecided && status < 500) return
    if (!this.handle.writing || this.#ending) this.answer(status)
    else if (!this.#ready) {
      this.handle.seal(ANSWERED)
      this.#ready = { status }
      // The head usually follows in the same tick, and a timer costs more than all the rest of this.
      void NOW.then(() => this.#limitWaitForHead())
    }
  }

  /** Ends the transaction for an adapter that waits for the result, and answers a failure itself. */
  settle(status: number): Promise<void> | undefined {
    if (this.exchange.undecided && status < 500) return undefined
    const ending = this.#end(status)
    // A WebSocket library may finish its handshake whatever the adapter answers.
    if (ending && this.exchange.bare) this.exchange.holdUntil(ending)
    return ending
  }

  /** The app is about to return to a wrapper, which may take the response as it is then. */
  beforeReturn(status: number | undefined): Promise<void> | undefined {
    if (status !== undefined && this.exchange.takenAtReturn) this.answer(this.exchange.status ?? status)
    return this.exchange.released
  }

  /** The response has begun. The transaction ends, and the response is held for as long as that takes. */
  answer(status: number): void {
    const ending = this.#end(status)
    if (this.#overtaken && status < 400) {
      const refuse = () => (this.#droppedWrites ? Promise.reject(fault('CLOSED', OVERTAKEN)) : undefined)
      this.exchange.holdUntil((ending ?? NOW).then(refuse))
    } else if (ending) this.exchange.holdUntil(ending)
  }

  /** Whether the response's status can still change anything. */
  get awaitsHead(): boolean {
    return this.#state !== ENDED || this.#overtaken
  }

  get settling(): boolean {
    return this.#ending !== undefined
  }

  // What the handle asks.

  get readOnlyAdvice(): string {
    if (this.connector.settings.flag === 'r') return "The store has the flag 'r', so nothing may write."
    return "This request read first, which made it a reader. Call await shelve.open('c') or await getShelve('c') before it writes, and read again what it relies on."
  }

  admit(need: Mode): void {
    if (this.exchange.status !== undefined) throw fault('CLOSED', ANSWERED)
    // A write that fails before anything is open must still be able to fail the response.
    if (need === 'read') return
    this.exchange.intercept()
    this.#refuseWritesIfUnheld()
  }

  modeFor(need: Mode): Opening {
    if (this.connector.settings.flag === 'r') return need
    if (need === 'write' || !READING_METHODS.has(this.exchange.method)) return 'write'
    return this.connector.parallel ? 'tentative' : 'read'
  }

  begin(mode: Opening): Awaitable<Transaction> {
    const { connector } = this
    const holdsNothing = mode === 'tentative' || (mode === 'read' && connector.snapshots)
    // A snapshot holds up nobody, so the watchdog is soon enough for a response whose head nobody reports.
    if (!holdsNothing || !this.exchange.endsUnheld(connector.embedded)) this.exchange.intercept()
    if (mode !== 'read' || !holdsNothing) this.#beginner = callers.getStore()
    this.#watch ??= new Watch(this)
    return connector.begin(mode, this)
  }

  begun(decoded: DecodedTransaction): void {
    const { writer, becomeWriter } = decoded.transaction
    if (writer) {
      decoded.guard = this.#promotion
      decoded.log = this.#promotion?.log
    } else if (!becomeWriter) decoded.log = new ReadLog()
    this.#promotion = undefined
    this.#refuseWritesIfUnheld()
  }

  /** Ends the request's reader, so that a writer can begin. */
  promote(reader: DecodedTransaction): Awaitable<void> {
    if (!reader.log || reader.log.empty) return this.handle.rollback()
    this.#promotion = new Promotion(reader, reader.log, (key, risk) =>
      warnOfLostUpdate(this.connector, this.exchange.route, key, risk),
    )
    return this.#promotion.remember().then(() => this.handle.rollback())
  }

  close(): Promise<void> {
    const { handle } = this
    // So that `await using` may outlast the response. Nobody reports the head of a reader's.
    this.catchUp()
    const answered = this.#state === ENDED || this.#ending || this.#ready
    return answered ? Promise.resolve() : handle.enqueue('write', () => handle.commit())
  }

  present(error: unknown): unknown {
    return this.exchange.conceal(error)
  }

  // What the store asks.

  get label(): string {
    return this.exchange.label
  }

  get connector(): Connector {
    return this.mounted.connector
  }

  get transaction(): Transaction | undefined {
    return this.handle.decoded?.transaction
  }

  get outer(): Caller | undefined {
    return this.#outer ?? undefined
  }

  get mayStepAside(): boolean {
    return this.exchange.bodyIncomplete
  }

  ownHolder(key?: string): string | undefined {
    return ownHolder(this, this.#beginner ?? this, key)
  }

  get firstReads(): readonly string[] | undefined {
    return this.handle.firstReads
  }

  commitTo(connector: Connector): Promise<void> | undefined {
    const scope = this.find((mounted) => mounted.connector === connector)
    if (!scope) return undefined
    if (scope.#ready) scope.answer(scope.#ready.status)
    // The commit waits for a running callback, so that callback must not wait for the commit.
    return scope.handle.inCallback ? undefined : scope.#ending
  }

  // What the watchdog asks.

  get maxHold(): number {
    return this.connector.settings.maxHold
  }

  get holding(): object | undefined {
    // The response waits for the last commit however long it takes, since only then is it known what to answer.
    return this.handle.decoded ?? (this.#ending ? undefined : this.handle.committing)
  }

  get lingering(): string | undefined {
    if (this.handle.sealedInCallback && this.handle.inCallback) return ANSWER_AWAITED
    const running = this.#state !== ENDED && !this.#ending && !this.#ready
    return running && this.exchange.clientLeft ? CLIENT_LEFT : undefined
  }

  get locking(): boolean {
    return this.transaction?.holds() === true
  }

  awaitedSince(now: number): number | undefined {
    return this.connector.awaitedSince(now)
  }

  get bodyArriving(): boolean {
    return this.exchange.bodyArriving
  }

  stepAside(): boolean {
    return this.transaction?.stepAside?.() === true
  }

  warnOfHold(): void {
    warnOfSlowHolder(this.connector, this.exchange.route)
  }

  catchUp(): void {
    const { status } = this.exchange
    if (status !== undefined && !this.#ending) this.answer(status)
  }

  expire(reason: string): void {
    this.#watch?.stop()
    if (this.#state === RUNNING && !this.handle.writing) this.#state = FAILED
    const error = this.handle.abort(reason)
    this.cancel?.(error)
  }

  #refuseWritesIfUnheld(): void {
    const { refusal } = this.exchange
    if (refusal && this.handle.decoded) this.handle.decoded.guard = refusingWrites(refusal)
  }

  #limitWaitForHead(): void {
    const ready = this.#ready
    if (ready) ready.timer = setTimeout(() => this.answer(ready.status), HEAD_PATIENCE_MS)
  }

  /** If this gives a promise, nothing may be sent before that resolves. */
  #end(status: number): Promise<void> | undefined {
    if (this.#state === ENDED || this.#ending) return this.#ending
    if (this.#ready?.timer) clearTimeout(this.#ready.timer)
    this.#ready = undefined
    if (this.#state === RUNNING && this.handle.finishIfOnlyRead(ANSWERED)) return this.#leave()
    // In both cases the handler may have failed without the adapter hearing of it.
    if (this.exchange.brokenOff || (this.mounted.binding.abandons && this.exchange.clientLeft)) this.fail()
    if (this.exchange.overtaken) this.overtake()
    const ended = this.handle.finish(ANSWERED, () => this.#conclude(status))
    if (!ended) return this.#leave()
    this.#ending = ended.then(
      () => this.#leave(),
      (error) => {
        // It ran out of time, but would have been rolled back anyway.
        const harmless = this.handle.aborted && verdictFor(this.#state, status) === ROLLBACK
        this.#leave()
        if (!harmless) throw error
      },
    )
    return this.#ending
  }

  #rollBack(): Awaitable<void> {
    this.#droppedWrites ||= this.handle.decoded?.dirty === true
    return this.handle.rollback()
  }

  #leave(): undefined {
    this.#state = ENDED
    this.#ending = undefined
    this.#watch?.stop()
  }

  #conclude(status: number): Awaitable<void> {
    // The app has been told of the conflict, and its own answer says so.
    if (status === 409 && (this.transaction?.conflict ?? this.handle.decoded?.guard?.conflict))
      return this.handle.rollback()
    const late = this.#state === RUNNING && this.handle.sealedInCallback?.failure
    const { action, failure } = verdictFor(
      late ? { is: 'failed after answering', ...late } : this.#state,
      status,
    )
    const ended = action === 'commit' ? this.handle.commit() : this.#rollBack()
    return failure ? after(ended, () => Promise.reject(failure.error)) : ended
  }
}
