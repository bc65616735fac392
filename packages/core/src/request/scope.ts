import { type Awaitable, after, attempt } from '../awaitable.ts'
import { clearTimeout, setTimeout } from '../clock.ts'
import { fault } from '../errors.ts'
import type { Key } from '../kv/keys.ts'
import type { Link } from '../list.ts'
import type { Mode } from '../lock/read-write-lock.ts'
import type { Handle, Need, Task } from '../shelf/handle.ts'
import { ReadLog } from '../shelf/read-log.ts'
import type { Records } from '../shelf/records.ts'
import { Caller, callers } from '../store/caller.ts'
import type { Connector } from '../store/connector.ts'
import { Visit } from '../store/visit.ts'
import type { Opening } from '../tx/engine.ts'
import type { Transaction } from '../tx/transaction.ts'
import { type Binding, READING_METHODS } from './binding.ts'
import { scopeFrom } from './current.ts'
import { Exchange } from './exchange.ts'
import { Promotion } from './promotion.ts'
import { refusingWrites } from './refusal.ts'
import { ScopedShelf } from './scoped-shelf.ts'
import { type Failure, type Verdict, verdictFor } from './verdict.ts'
import { warnOfLostUpdate } from './warnings.ts'
import { startWatching, watches } from './watchdog.ts'

type Mounted<R> = Readonly<{ name: string; store: unknown; connector: Connector; binding: Binding<R> }>

/** How long a writer whose response is ready waits for that response's head, before it commits without it. */
const HEAD_PATIENCE_MS = 25
const ANSWERED =
  "The response has begun, so the request's handle is closed. Use store.read, store.write or store.open instead."
const NOW = Promise.resolve()

/**
 * A request as a transaction, for every framework. A scope owns the request's handle, and ends its transaction once:
 * when the response begins, after all calls made until then, as `verdictFor` decides.
 */
export class Scope<R = unknown> extends Caller {
  readonly endsItself = true
  readonly shelf: ScopedShelf
  readonly mounted: Mounted<R>
  readonly exchange: Exchange<R>
  /** `ready`: the framework has its response, and the head of that is awaited. */
  phase: 'running' | 'ready' | 'ending' | 'ended' = 'running'
  protected beginner: Caller | undefined = this
  /** What has become of the handler. `overtaken`: something else has answered for it. */
  #handler: 'fine' | 'failed' | 'overtaken' = 'fine'
  #droppedWrites = false
  #failedBatch: Failure | undefined
  #ready: { status: number; timer?: NodeJS.Timeout } | undefined
  /** Nothing may be sent before this resolves. */
  #ending: Promise<void> | undefined
  #entered = false
  /** The names under which this request's stores were mounted again, after this scope was made. */
  #aliases: Map<string, Scope> | undefined
  #watch: Link<Scope> | undefined
  /** Waits for the writer that takes a reader's place. */
  #promotion: Promotion | undefined
  #promotedIn = 0

  constructor(mounted: Mounted<R>, request: R) {
    super(mounted.connector)
    this.mounted = mounted
    this.exchange = new Exchange(mounted.binding, request, this)
    this.shelf = new ScopedShelf(this as Scope)
  }

  // The scopes of one request, or of requests within each other, form a chain.

  /** Runs `next` within this scope, and within any that the running code has entered since. */
  run<T>(next: () => T): T {
    if (!this.#entered) this.outer = callers.getStore()
    else if (this.isCaller) return next()
    this.#entered = true
    return callers.run(this, next)
  }

  /** Whether the running code is within this scope. */
  get isCaller(): boolean {
    let scope = scopeFrom(callers.getStore())
    while (scope && scope.mounted !== this.mounted) scope = scopeFrom(scope.outer)
    return scope === this
  }

  /** The scope that was last mounted under that name, from this one outwards. */
  named(name: string): Scope | undefined {
    const own = this.#aliases?.get(name) ?? (this.mounted.name === name ? (this as Scope) : undefined)
    return own ?? scopeFrom(this.outer)?.named(name)
  }

  alias(name: string, scope: Scope): void {
    this.#aliases = (this.#aliases ?? new Map()).set(name, scope)
  }

  // What the adapter says.

  /** The handler's writes are dropped, and whatever answers in its place commits nothing. */
  fail(how: 'failed' | 'overtaken'): void {
    if (this.phase === 'ending' || this.phase === 'ended') return
    const first = this.#handler === 'fine'
    if (first || how === 'overtaken') this.#handler = how
    if (!first) return
    attempt(
      () => this.handle.end(() => this.#drop(), 'more calls'),
      (error) => {
        if (this.handle.phase !== 'aborted') this.#failedBatch = { error }
      },
    )
  }

  /**
   * The framework has its response ready, and the handle is closed. A writer still waits for the head, since a header
   * may be refused or a stream may fail. It does not wait long, since a stream may also be silent.
   */
  prepare(status: number): void {
    if (status < 500 && this.exchange.held?.wire.undecided) return
    if (!this.handle.writing || this.phase === 'ending') this.answer(status)
    else if (this.phase === 'running') {
      this.handle.seal(ANSWERED)
      this.phase = 'ready'
      this.#ready = { status }
      // The head usually follows in the same tick, and a timer costs more than all the rest of this.
      void NOW.then(() => {
        if (this.#ready) this.#ready.timer = setTimeout(() => this.answer(status), HEAD_PATIENCE_MS)
      })
    }
  }

  /** Ends the transaction for an adapter that waits for the result, and answers a failure itself. */
  settle(status: number): Promise<void> | undefined {
    if (status < 500 && this.exchange.held?.wire.undecided) return undefined
    this.#end(status)
    // A WebSocket library may finish its handshake whatever the adapter answers.
    if (this.#ending && this.exchange.bare) this.exchange.holdUntil(this.#ending)
    return this.#ending
  }

  /** The app is about to return to a wrapper, which may take the response as it is then. */
  beforeReturn(status: number | undefined): Promise<void> | undefined {
    if (status !== undefined && this.exchange.takenAtReturn) this.answer(this.exchange.status ?? status)
    return this.exchange.held?.released
  }

  /** The response has begun. The transaction ends, and the response is held for as long as that takes. */
  answer(status: number): void {
    this.#end(status)
    // An overtaken handler can still give the response another status, which is judged in its turn.
    const judge = () => after(this.#ending, () => this.#leave(this.#verdict(status).failure))
    const ending =
      this.#handler === 'overtaken' ? attempt(judge, (error) => Promise.reject(error)) : this.#ending
    if (ending) this.exchange.holdUntil(ending)
  }

  get answered(): boolean {
    return this.phase !== 'running' || this.exchange.status !== undefined
  }

  /** Whether the response's status can still change anything. */
  get awaitsHead(): boolean {
    return this.phase !== 'ended' || this.#handler === 'overtaken'
  }

  /** Ends the transaction if the response has begun by a way that nobody reported. */
  catchUp(): void {
    const { status } = this.exchange
    if (status !== undefined && this.phase !== 'ending') this.answer(status)
  }

  override abort(reason: string): void {
    watches.remove(this.#watch)
    if (this.#handler === 'fine' && !this.handle.writing) this.#handler = 'failed'
    super.abort(reason)
  }

  // What the handle and the store ask.

  get label(): string {
    return this.exchange.label
  }

  get mayStepAside(): boolean {
    return this.exchange.bodyIncomplete
  }

  get readOnlyAdvice(): string {
    if (this.connector.settings.flag === 'r') return "The store has the flag 'r', so nothing may write."
    return "This request read first, which made it a reader. Call await shelve.open('c') or await getShelve('c') before it writes, and read again what it relies on."
  }

  override readLate<T>(task: Task<T>, reads: readonly Key[] | undefined): Promise<T> | undefined {
    if (!this.mounted.binding.readsLate || !this.answered) return undefined
    const alone: Task<T> = (records) => task(Object.assign(records, { forOneCall: true }))
    const visit = () =>
      new Visit(this.connector, { endedBy: 'callback' }).call('read', (handle) =>
        handle.run('read', alone, reads),
      )
    // From within the scope, the snapshot waits for the request's commit, and errors are concealed.
    return callers.run(this, visit)
  }

  admit(need: Mode): void {
    const { exchange, handle } = this
    if (exchange.status !== undefined) throw fault('CLOSED', ANSWERED)
    // A write that fails before anything is open must still be able to fail the response.
    if (need === 'read') return
    if (!exchange.held) exchange.intercept()
    if (handle.records && exchange.refusal) handle.records.guard = refusingWrites(exchange.refusal)
  }

  begin(need: Need): Awaitable<Transaction> {
    const { connector, exchange, handle } = this
    const { flag, parallel } = connector.settings
    let opening: Opening = need === 'be reader' ? 'read' : 'write'
    if (need === 'read' && (flag === 'r' || READING_METHODS.has(exchange.method)))
      opening = parallel ? 'tentative' : 'read'
    const onlySnapshot = opening === 'read' && connector.opened?.snapshots !== undefined
    const embedded = connector.opened?.remote === false
    // A snapshot holds up nobody, so the watchdog is soon enough for a response whose head nobody reports.
    const unheld = (onlySnapshot || opening === 'tentative') && exchange.endsUnheld(embedded)
    if (!unheld && !exchange.held) exchange.intercept()
    if (!onlySnapshot) this.beginner = callers.getStore() ?? this
    // A promotion is for the next transaction that does begin.
    const promotion =
      opening === 'write' && this.#promotedIn === handle.generation ? this.#promotion : undefined
    handle.readLog = opening === 'read' ? new ReadLog() : promotion?.log
    handle.guard = exchange.refusal ? refusingWrites(exchange.refusal) : promotion
    this.#watch ??= startWatching(this as Scope)
    const transaction = connector.begin(opening, this)
    handle.writing = opening === 'write'
    return transaction
  }

  promote(handle: Handle, reader: Records): boolean | Promise<void> {
    if (handle !== this.handle) {
      const advice = "Call await shelve.open('c') before shelve.transaction."
      throw fault('READ_ONLY', `A reader cannot become a writer within a nested transaction. ${advice}`)
    }
    if (!reader.readLog || reader.readLog.empty) return true
    this.#promotion = new Promotion(reader, reader.readLog, (key, risk) =>
      warnOfLostUpdate(this.connector, this.exchange.route, key, risk),
    )
    this.#promotedIn = handle.generation
    return this.#promotion.remember()
  }

  close(): Promise<void> {
    // So that `await using` may outlast the response. Nobody reports the head of a reader's.
    this.catchUp()
    return this.phase === 'running' ? this.handle.commit() : Promise.resolve()
  }

  present(error: unknown): unknown {
    return this.exchange.conceal(error)
  }

  log(error: unknown): void {
    this.exchange.log(error)
  }

  makeWay(connector: Connector, opening: Opening): Promise<void> | undefined {
    if (connector !== this.connector) return this.outer?.makeWay(connector, opening)
    if (this.#ready) this.answer(this.#ready.status)
    // The commit waits for a running callback, so that callback must not wait for the commit.
    return this.handle.inCallback ? undefined : this.#ending
  }

  #end(status: number): undefined {
    if (this.phase === 'ending' || this.phase === 'ended') return
    const { handle, exchange } = this
    if (this.#ready?.timer) clearTimeout(this.#ready.timer)
    this.#ready = undefined
    if (this.#handler === 'fine' && !handle.writing && handle.endIfOnlyRead(ANSWERED)) return this.#leave()
    // In both cases the handler may have failed without the adapter hearing of it.
    if (exchange.brokenOff || (this.mounted.binding.abandons && exchange.clientLeft)) this.fail('failed')
    if (this.shelf.working && exchange.overtaken) this.fail('overtaken')
    if (this.phase !== 'ready') handle.seal(ANSWERED)
    this.phase = 'ending'
    let verdict: Verdict | undefined
    const commits = () => {
      verdict = this.#verdict(status)
      return verdict.commit || this.#drop()
    }
    let ended: Awaitable<void>
    try {
      ended = handle.end(commits, 'nothing')
    } catch (error) {
      ended = Promise.reject(error)
    }
    if (!ended && !verdict?.failure) return this.#leave()
    this.#ending = Promise.resolve(ended).then(
      () => this.#leave(verdict?.failure),
      (error) =>
        this.#leave(handle.phase === 'aborted' ? this.#verdict(status, { error }).failure : { error }),
    )
  }

  #verdict(status: number, aborted?: Failure): Verdict {
    const { records, sealedInCallback } = this.handle
    return verdictFor({
      status,
      failed: this.#handler !== 'fine',
      conflicted: (records?.transaction.conflict ?? records?.guard?.conflict) !== undefined,
      overtakenWrites: this.#handler === 'overtaken' && this.#droppedWrites,
      failedBatch: this.#failedBatch,
      failedCall: sealedInCallback?.failure,
      aborted,
    })
  }

  /** Says not to commit, and notes whether a handler that was cut short loses anything by that. */
  #drop(): false {
    // With writeback, finding out means encoding every object.
    if (this.#handler !== 'fine') this.#droppedWrites ||= this.handle.records?.dirty === true
    return false
  }

  #leave(failure?: Failure): undefined {
    this.phase = 'ended'
    this.#ending = undefined
    watches.remove(this.#watch)
    if (failure) throw this.present(failure.error)
  }
}
