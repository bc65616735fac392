import { type Awaitable, after, attempt, ignore } from '../awaitable.ts'
import type { Key } from '../backends/keys.ts'
import { fault, type ShelveError } from '../errors.ts'
import { CallQueue } from './call-queue.ts'
import { DecodedTransaction } from './decoded-transaction.ts'
import type { EntryCodec } from './entry-codec.ts'
import { commitsWithOuter } from './nested-writer.ts'
import type { Mode, Opening, Transaction } from './transaction.ts'
import { UnawaitedWrites } from './unawaited-writes.ts'

export type Task<T> = (decoded: DecodedTransaction) => Awaitable<T>

/** Whoever gave a handle out: a request's scope, or a store. It begins the handle's transactions, and ends it. */
export interface Owner {
  /** How to get a writer instead of this reader. */
  readonly readOnlyAdvice: string
  /** Told of each call as it is made. It may refuse the call by throwing. */
  admit?(need: Mode): void
  /** The mode to begin in, for a call that needs at least `need`. */
  modeFor?(need: Mode): Opening
  begin(mode: Opening): Awaitable<Transaction>
  /** Told of each transaction that has begun, before its first use. */
  begun?(decoded: DecodedTransaction): void
  /** What the user's `close()` does. */
  close(): Promise<void>
  /** The error as the handle's user may see it. */
  present(error: unknown): unknown
}

type State =
  /** No transaction. `refusal` is why the last one did not begin. */
  | { is: 'idle'; refusal?: { error: unknown } }
  | { is: 'beginning'; mode: Opening }
  | { is: 'open' | 'syncing'; decoded: DecodedTransaction }
  /** The lock is released, and the commit is on its way to the disk. */
  | { is: 'committing' }
  | { is: 'aborted'; error: ShelveError }

const IDLE: State = { is: 'idle' }
const CALLBACK_RETURNED =
  'The handle is closed, as its callback has returned. Await every use of it within the callback.'

/**
 * What stands behind the methods of a handle: one transaction at a time, begun when a call needs it, and the calls in order.
 *
 * `perform`, `begin`, `commit`, `rollback`, `sync`, `discard` and `nest` act at once, so only a task whose turn it is may
 * call them. `abort` is the one way to interrupt.
 */
export class Handle {
  readonly codec: EntryCodec
  /** While a call waits for its transaction to begin, the keys that it will then read. */
  firstReads: readonly Key[] | undefined
  readonly #owner: Owner
  readonly #calls: CallQueue<Handle> = new CallQueue(this)
  #state: State = IDLE
  #writes: UnawaitedWrites | undefined
  #sealedInCallback: { failure?: { error: unknown } } | undefined

  constructor(codec: EntryCodec, owner: Owner) {
    this.codec = codec
    this.#owner = owner
  }

  get decoded(): DecodedTransaction | undefined {
    const state = this.#state
    return state.is === 'open' || state.is === 'syncing' ? state.decoded : undefined
  }

  /** Stands for the commit under way, and is another object for each. */
  get committing(): object | undefined {
    return this.#state.is === 'committing' ? this.#state : undefined
  }

  /** Whether it is a writer, or waits to become one. */
  get writing(): boolean {
    const state = this.#state
    if (state.is === 'beginning') return state.mode === 'write'
    return state.is === 'committing' || this.decoded?.transaction.writer !== undefined
  }

  get aborted(): boolean {
    return this.#state.is === 'aborted'
  }

  get inCallback(): boolean {
    return this.#calls.inCallback
  }

  /** Set if the handle was sealed from within a callback, with the failure if that callback's call then failed. */
  get sealedInCallback(): { failure?: { error: unknown } } | undefined {
    return this.#sealedInCallback
  }

  /** Whether the running code is part of one of this handle's callbacks. */
  get callerInCallback(): boolean {
    return this.#calls.forCaller() !== this.#calls
  }

  /** Runs one of the user's calls in its turn, within a transaction. */
  call<T>(need: Mode, task: Task<T>, reads?: readonly Key[]): Promise<T> {
    const stateWhenMade = this.#state
    return this.enqueue(need, (handle) => {
      handle.#assertNotRefusedSince(stateWhenMade)
      handle.firstReads = reads
      return handle.perform(need, task)
    })
  }

  /** Runs a task at once, within a transaction. */
  perform<T>(need: Mode, task: Task<T>): Awaitable<T> {
    const decoded = this.open(need)
    return decoded instanceof Promise
      ? decoded.then((begun) => this.#perform(begun, need, task))
      : this.#perform(decoded, need, task)
  }

  /** As `enqueue`, for a task that may begin a transaction. */
  enqueueOpening<T>(need: Mode, task: (handle: Handle) => Awaitable<T>): Promise<T> {
    const stateWhenMade = this.#state
    return this.enqueue(need, (handle) => {
      handle.#assertNotRefusedSince(stateWhenMade)
      return task(handle)
    })
  }

  /** Runs one of the user's calls in its turn. Within `transaction`'s callback, the task gets the nested handle. */
  enqueue<T>(need: Mode, task: (handle: Handle) => Awaitable<T>): Promise<T> {
    // Work that a failed nested transaction left running must not write in its name.
    const queue = (need === 'write' && this.#calls.undoneForCaller()) || this.#calls.forCaller()
    const { handle } = queue
    try {
      if (queue.closedBecause !== undefined) throw fault('CLOSED', queue.closedBecause)
      if (queue === this.#calls) this.#owner.admit?.(need)
      const result = queue.run(task)
      return result instanceof Promise ? handle.#report(need, result) : Promise.resolve(result)
    } catch (error) {
      return handle.#report(need, Promise.reject(error))
    }
  }

  /** Runs the owner's task after all of the user's calls so far, even if one of their callbacks asks for it. */
  afterCalls<T>(task: () => Awaitable<T>): Awaitable<T> {
    return this.#calls.run(task)
  }

  /** Runs a user's callback from within a task. The callback's calls on the handle become part of that task. */
  callBack<T>(callback: () => T | PromiseLike<T>): Awaitable<T> {
    return this.#calls.callBack(new CallQueue(this), callback)
  }

  /** The user's `close()`. */
  close(): Promise<void> {
    if (!this.callerInCallback) return this.#owner.close()
    const problem = 'close cannot be used within the callback of update, transaction or a schema.'
    return this.enqueue('write', () => {
      throw fault('UNSUPPORTED', `${problem} Close the handle after that call has finished.`)
    })
  }

  /** Refuses new calls. Those already made still run, with whatever calls their callbacks make. */
  seal(reason: string): void {
    if (this.#calls.closedBecause !== undefined) return
    this.#calls.closedBecause = reason
    if (!this.callerInCallback) return
    this.#sealedInCallback = {}
    this.#calls.witnessCallsAround((error) => {
      this.#sealedInCallback = { failure: { error } }
    })
  }

  /** Runs a callback that uses this handle, and then ends it: with a commit, or a rollback if the callback throws. */
  async commitAfter<T>(callback: () => T | PromiseLike<T>): Promise<T> {
    try {
      const result = await callback()
      await this.finish(CALLBACK_RETURNED, () => this.commit())
      return result
    } catch (error) {
      this.#calls.undone = true
      // After a failed commit there is nothing left to roll back.
      await this.finish(CALLBACK_RETURNED, () => this.rollback())
      throw error
    }
  }

  /** Seals the handle, and runs `end` after the calls that were made before. */
  finish(reason: string, end: () => Awaitable<void>): Awaitable<void> {
    this.seal(reason)
    return attempt(
      () => this.afterCalls(end),
      (error) => Promise.reject(this.#owner.present(error)),
    )
  }

  /** Ends at once, and without a promise, a handle that has no call under way and at most a snapshot. False for any other. */
  finishIfOnlyRead(reason: string): boolean {
    const state = this.#state
    const onlyRead = state.is === 'idle' || (state.is === 'open' && state.decoded.transaction.onlySnapshot)
    if (!onlyRead || this.#writes || !this.#calls.idle) return false
    this.#calls.closedBecause ??= reason
    void this.rollback()
    return true
  }

  /** The open transaction, or else a new one in the mode that the owner chooses. */
  open(need: Mode): Awaitable<DecodedTransaction> {
    if (need === 'write') this.decoded?.transaction.becomeWriter?.()
    return this.decoded ?? this.begin(this.#owner.modeFor?.(need) ?? need)
  }

  begin(mode: Opening): Awaitable<DecodedTransaction> {
    this.#assertNotAborted()
    const transaction = this.#owner.begin(mode)
    if (!(transaction instanceof Promise)) return this.#enter(transaction)
    this.#state = { is: 'beginning', mode }
    return transaction.then(
      (begun) => this.#enter(begun),
      (error) => {
        this.#become({ is: 'idle', refusal: { error } })
        throw error
      },
    )
  }

  /** Ends the transaction, if there is one. If its writes cannot be committed, they are rolled back. */
  commit(): Awaitable<void> {
    let prepared: Awaitable<void>
    try {
      const checked = this.#writes?.check()
      prepared = checked ? checked.then(() => this.decoded?.prepare('end')) : this.decoded?.prepare('end')
    } catch (error) {
      return this.#failWith(error)
    }
    if (!prepared) return this.#commitPrepared()
    return prepared.then(
      () => this.#commitPrepared(),
      (error) => this.#failWith(error),
    )
  }

  /** Ends the transaction, if there is one. */
  rollback(): Awaitable<void> {
    const { decoded } = this
    this.#become(IDLE)
    return decoded?.transaction.rollback()
  }

  /** Commits, and keeps the transaction open. */
  async sync(): Promise<void> {
    await this.#writes?.check()?.catch((error) => {
      this.discard()
      throw error
    })
    const { decoded } = this
    const writer = decoded?.transaction.writer
    if (!writer) return
    await decoded.prepare('sync')
    await this.#during({ is: 'syncing', decoded }, () => writer.sync(), { is: 'open', decoded })
  }

  /** Drops what is uncommitted, and keeps the transaction open. */
  discard(): void {
    this.decoded?.discard()
    this.#writes?.forgetFailures()
  }

  /** Runs a callback with a handle of its own, whose transaction lies within this one's. */
  async nest<T>(callback: (nested: Handle) => T | PromiseLike<T>): Promise<T> {
    const outer = await this.open('write')
    const nested = new Handle(this.codec, {
      readOnlyAdvice: this.#owner.readOnlyAdvice,
      begin() {
        throw fault('CLOSED', CALLBACK_RETURNED)
      },
      close: () => nested.enqueue('write', () => Promise.reject(commitsWithOuter('close'))),
      present: (error) => this.#owner.present(error),
    })
    nested.#state = { is: 'open', decoded: outer.nest(nested) }
    return this.#calls.callBack(nested.#calls, () => nested.commitAfter(() => callback(nested)))
  }

  /** Rolls back now, and fails every call, whatever it is waiting for. A commit on its way cannot be stopped. */
  abort(reason: string): ShelveError {
    const state = this.#state
    if (state.is === 'aborted') return state.error
    const error =
      state.is === 'syncing' || state.is === 'committing'
        ? fault('CLOSED', `${reason} The commit that it was waiting for may still be stored.`, {
            outcome: 'unknown',
          })
        : fault('CLOSED', reason)
    attempt(() => this.rollback(), ignore)
    this.#state = { is: 'aborted', error }
    this.#calls.closedBecause = reason
    this.#calls.abort(error)
    return error
  }

  #commitPrepared(): Awaitable<void> {
    this.#assertNotAborted()
    const { decoded } = this
    return decoded && this.#during({ is: 'committing' }, () => decoded.commit(), IDLE)
  }

  #failWith(error: unknown): Awaitable<void> {
    return after(this.rollback(), () => Promise.reject(error))
  }

  #become(state: State): void {
    if (!this.aborted) this.#state = state
  }

  /** A failure to begin is that of every call that was waiting then, or each would wait for a time-out of its own. */
  #assertNotRefusedSince(stateWhenMade: State): void {
    const state = this.#state
    if (state.is === 'idle' && state.refusal && state !== stateWhenMade) throw state.refusal.error
  }

  #assertNotAborted(): void {
    if (this.#state.is === 'aborted') throw this.#state.error
  }

  #during(state: State, work: () => Awaitable<void>, next: State): Awaitable<void> {
    this.#become(state)
    const done = () => this.#become(next)
    let result: Awaitable<void> | undefined
    try {
      result = work()
      return result
    } finally {
      // This runs before anything that the caller attaches to the same promise.
      if (result) void result.then(done, done)
      else done()
    }
  }

  #enter(transaction: Transaction): DecodedTransaction {
    if (this.aborted) attempt(() => transaction.rollback(), ignore)
    this.#assertNotAborted()
    const decoded = new DecodedTransaction(transaction, this.codec, this)
    this.#state = { is: 'open', decoded }
    this.#owner.begun?.(decoded)
    return decoded
  }

  #perform<T>(decoded: DecodedTransaction, need: Mode, task: Task<T>): Awaitable<T> {
    if (need === 'write' && !decoded.transaction.writer) {
      throw fault('READ_ONLY', `The handle is open for reading only. ${this.#owner.readOnlyAdvice}`)
    }
    return task(decoded)
  }

  #report<T>(need: Mode, result: Promise<T>): Promise<T> {
    if (need === 'read') return result.catch((error) => Promise.reject(this.#owner.present(error)))
    this.#writes ??= new UnawaitedWrites()
    return this.#writes.watch(result, (error) => this.#owner.present(error))
  }
}
