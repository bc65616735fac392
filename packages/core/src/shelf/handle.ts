import { type Awaitable, adopt, after, attempt, detached, ignore } from '../awaitable.ts'
import { setImmediate } from '../clock.ts'
import { fault, type ShelveError } from '../errors.ts'
import type { Indexes } from '../indexes/step.ts'
import type { Key } from '../kv/keys.ts'
import type { Mode } from '../lock/read-write-lock.ts'
import type { Transaction } from '../tx/transaction.ts'
import { CallQueue } from './call-queue.ts'
import type { EntryCodec } from './entry-codec.ts'
import type { ReadLog } from './read-log.ts'
import { Records, type WriteGuard } from './records.ts'
import { UnawaitedWrites } from './unawaited-writes.ts'

export type Task<T> = (records: Records) => Awaitable<T>

/** What a call needs of its transaction. The last two ask for exactly that kind, whatever the owner would choose. */
export type Need = Mode | 'be reader' | 'be writer'

/** Whoever gave a handle out: a request's scope, or a store. It begins the handle's transactions, and ends it. */
export abstract class Owner {
  abstract readonly indexes: Indexes
  /** How to get a writer instead of this reader. */
  abstract readonly readOnlyAdvice: string
  /** Set if the transaction is stored as a whole, so that its user can neither sync nor close it. */
  whole = false
  /** Told of each call as it is made. It may refuse the call by throwing. */
  abstract admit(need: Mode): void
  abstract begin(need: Need): Awaitable<Transaction>
  /** A reader is asked to be a writer. Unless this returns false, the reader then ends and a writer begins. */
  abstract promote(handle: Handle, reader: Records): boolean | Promise<void>
  /** What the user's `close()` does. */
  abstract close(): Promise<void>
  /** The error as the handle's user may see it. */
  abstract present(error: unknown): unknown
  abstract log(error: unknown): void
  /** Makes a read that comes after the handle's end, if the owner allows that. */
  readLate?<T>(task: Task<T>, reads: readonly Key[] | undefined): Promise<T> | undefined
}

/** `committing`: the transaction is beyond the handle's reach, and on its way to the disk. */
type Phase = 'idle' | 'beginning' | 'open' | 'syncing' | 'committing' | 'aborted'

const CALLBACK_RETURNED =
  'The handle is closed, as its callback has returned. Await every use of it within the callback.'

export function commitsWithOuter(call: string): Error {
  const problem = `${call} cannot be used within shelf.transaction, store.transaction or a job`
  return fault('UNSUPPORTED', `${problem}, whose writes are stored together at the end.`)
}

/** What stands behind the methods of a shelf: one transaction at a time, begun when a call needs it, and the calls in order. */
export class Handle {
  readonly codec: EntryCodec
  phase: Phase = 'idle'
  /** Goes up when a transaction or a commit begins. The watchdog restarts its clock when it changes. */
  generation = 0
  /** Whether it is a writer. The owner may set it while it waits to become one. */
  writing = false
  /** Set while a transaction is open. */
  records: Records | undefined = undefined
  /** The owner may set these for the transaction that it begins: where to note its user's reads, and who has a say in its writes. */
  readLog: ReadLog | undefined = undefined
  guard: WriteGuard | undefined = undefined
  /** While a call waits for its transaction to begin, the keys that it will then read. */
  firstReads: readonly Key[] | undefined = undefined
  /** Set if the handle was sealed from within a callback, with the failure if that callback's call then failed. */
  sealedInCallback: { failure?: { error: unknown } } | undefined = undefined
  readonly #owner: Owner
  /** The handle within whose transaction this one's lies. */
  readonly #outer: Handle | undefined
  readonly #calls: CallQueue = new CallQueue(this)
  /** Why the last transaction did not begin. */
  #refusal: { error: unknown } | undefined
  #writes: UnawaitedWrites | undefined
  #afterCommit: (() => unknown)[] | undefined

  constructor(codec: EntryCodec, owner: Owner, outer?: Handle) {
    this.codec = codec
    this.#owner = owner
    this.#outer = outer
  }

  get indexes(): Indexes {
    return this.#owner.indexes
  }

  get inCallback(): boolean {
    return this.#calls.inner !== undefined
  }

  /** Whether one of the callbacks around its calls has begun the response. */
  get answeredInCallback(): boolean {
    return this.#outer?.answeredInCallback ?? this.sealedInCallback !== undefined
  }

  /** Whether the running code is part of one of this handle's callbacks. */
  get callerInCallback(): boolean {
    return this.#calls.forCaller() !== this.#calls
  }

  // The user's calls. Each takes effect in its turn. Within `transaction`'s callback, it goes to the nested handle.

  /** Runs a task within a transaction. `reads` are the keys that it will read first. */
  run<T>(need: Need, task: Task<T>, reads?: readonly Key[]): Promise<T> {
    const mode = need === 'read' || need === 'be reader' ? 'read' : 'write'
    if (this.#calls.closedBecause !== undefined && mode === 'read' && !this.callerInCallback) {
      const read = this.#owner.readLate?.(task, reads)
      if (read) return read
    }
    const refusal = this.#refusal
    return this.#enqueue(mode, (handle) => {
      handle.firstReads = reads
      const records = handle.#open(need, refusal)
      return records instanceof Promise ? records.then(task) : task(records)
    })
  }

  /** A call with a wrong argument fails in its turn, and a write's failure counts like any other. */
  refuse(mode: Mode, error: unknown): Promise<never> {
    return this.#enqueue(mode, () => Promise.reject(error))
  }

  /** Runs a callback with a handle of its own, whose transaction lies within this one's. */
  nest<T>(callback: (nested: Handle) => T | PromiseLike<T>): Promise<T> {
    const refusal = this.#refusal
    return this.#enqueue('write', async (handle) => {
      // A reader may nest too, and then only reads.
      const need = handle.records?.transaction.tentative === false ? 'read' : 'write'
      const outer = await handle.#open(need, refusal)
      // Its queries must see what was changed in place before.
      const saved = outer.transaction.engine.definitions && outer.saveForIndexes()
      if (saved) await saved
      const nested = new Handle(handle.codec, handle.#owner, handle)
      nested.#enter(outer.transaction, outer)
      return handle.#calls.callBack(nested.#calls, () => nested.commitAfter(callback), undefined)
    })
  }

  afterCommit(callback: () => unknown): Promise<void> {
    return this.#enqueue('write', (handle) => {
      handle.#afterCommit ??= []
      handle.#afterCommit.push(callback)
    })
  }

  /** Commits, and keeps the transaction open. With `write`, it does so only if that succeeds, and returns its result. */
  sync<T = void>(write?: Promise<T>): Promise<T> {
    return this.#enqueue('write', async (handle) => {
      const result = write && (await write)
      await handle.#sync()
      return result as T
    })
  }

  /** Drops what is uncommitted, and keeps the transaction open. */
  discard(): Promise<void> {
    return this.#enqueue('read', (handle) => handle.#discard())
  }

  /** Ends the transaction, and leaves the handle open for another. */
  commit(): Promise<void> {
    return this.#enqueue('write', (handle) => handle.#commit())
  }

  close(): Promise<void> {
    if (!this.callerInCallback)
      return this.#outer || this.#owner.whole
        ? this.refuse('write', commitsWithOuter('close'))
        : this.#owner.close()
    const problem = 'close cannot be used within the callback of update, transaction or a schema.'
    return this.refuse(
      'write',
      fault('UNSUPPORTED', `${problem} Close the handle after that call has finished.`),
    )
  }

  /** Runs a user's callback from within a task. The callback's calls on the handle become part of that task. */
  callBack<A, T>(callback: (argument: A) => T | PromiseLike<T>, argument: A): Awaitable<T> {
    return this.#calls.callBack(new CallQueue(this), callback, argument)
  }

  // The owner's calls.

  /** Begins a transaction now. No call may be under way. */
  begin(need: Need): Awaitable<Records> {
    const transaction = this.#owner.begin(need)
    if (!(transaction instanceof Promise)) return this.#enter(transaction)
    this.phase = 'beginning'
    return transaction.then(
      (begun) => {
        if (!this.#calls.aborted) return this.#enter(begun)
        attempt(() => begun.rollback(), ignore)
        throw this.#calls.aborted
      },
      (error) => {
        this.#refusal = { error }
        this.#leave()
        throw error
      },
    )
  }

  /** Refuses new calls. Those already made still run, with whatever calls their callbacks make. */
  seal(reason: string): void {
    const calls = this.#calls
    if (calls.closedBecause !== undefined) return
    calls.closedBecause = reason
    if (!calls.inner || !this.callerInCallback) return
    this.sealedInCallback = {}
    calls.witnessCallsAround((error) => (this.sealedInCallback = { failure: { error } }))
  }

  /** Ends the transaction after all calls so far, even if one of their callbacks asks for it. `commits` is asked then. */
  end(commits: () => boolean, then: 'nothing' | 'more calls'): Awaitable<void> {
    const calls = this.#calls
    // The queue is only for what has to wait, or be waited for, or may run a schema and have to be interrupted.
    const alone = then === 'nothing' && !calls.aborted && calls.idle && !this.codec.writeback
    return alone ? this.#conclude(commits) : calls.run(() => this.#conclude(commits))
  }

  /** The quick way to seal and end a handle that has no call under way and at most a snapshot. False for any other. */
  endIfOnlyRead(reason: string): boolean {
    const transaction = this.records?.transaction
    const onlyRead = transaction ? transaction.onlySnapshot : this.phase === 'idle'
    if (!onlyRead || this.#writes || this.#afterCommit || !this.#calls.idle) return false
    this.#calls.closedBecause ??= reason
    this.#leave()
    void transaction?.rollback()
    return true
  }

  /** Runs a callback that uses this handle, and then ends it: with a commit, or a rollback if the callback throws. */
  async commitAfter<T>(callback: (handle: Handle) => T | PromiseLike<T>): Promise<T> {
    try {
      const result = await callback(this)
      await this.finish(CALLBACK_RETURNED, true)
      return result
    } catch (error) {
      this.#calls.undo()
      // After a failed commit there is nothing left to roll back.
      await this.finish(CALLBACK_RETURNED, false)
      throw error
    }
  }

  /** Seals and ends it, with any failure as its user may see it. */
  async finish(reason: string, commits: boolean): Promise<void> {
    this.seal(reason)
    try {
      await this.end(() => commits, 'nothing')
    } catch (error) {
      throw this.#owner.present(error)
    }
  }

  /** Rolls back now, and fails every call, whatever it is waiting for. A commit on its way cannot be stopped. */
  abort(reason: string): ShelveError {
    if (this.#calls.aborted) return this.#calls.aborted
    const doubt = `${reason} The commit that it was waiting for may still be stored.`
    const unknown = this.phase === 'syncing' || this.phase === 'committing'
    const error = unknown ? fault('CLOSED', doubt, { outcome: 'unknown' }) : fault('CLOSED', reason)
    attempt(() => this.#rollback(), ignore)
    this.phase = 'aborted'
    this.#calls.closedBecause = reason
    this.#calls.abort(error)
    return error
  }

  #enqueue<T>(mode: Mode, task: (handle: Handle) => Awaitable<T>): Promise<T> {
    // Work that a failed nested transaction left running must not write in its name.
    const calls = this.#calls
    const undone = mode === 'write' && calls.hasUndone && calls.undoneForCaller()
    const queue = undone || (calls.inner ? calls.forCaller() : calls)
    const { handle } = queue
    try {
      if (queue.closedBecause !== undefined) throw fault('CLOSED', queue.closedBecause)
      if (queue === calls && !this.#outer) this.#owner.admit(mode)
      const result = queue.run(task)
      return result instanceof Promise ? handle.#report(mode, result) : Promise.resolve(result)
    } catch (error) {
      return handle.#report(mode, Promise.reject(error))
    }
  }

  #report<T>(mode: Mode, result: Promise<T>): Promise<T> {
    if (mode === 'read') return result.catch((error) => Promise.reject(this.#owner.present(error)))
    this.#writes ??= new UnawaitedWrites()
    return this.#writes.watch(result, this.#owner)
  }

  /** The open transaction, or else a new one. `known` is the refusal that there was when the call was made. */
  #open(need: Need, known: object | undefined): Awaitable<Records> {
    const { records } = this
    if (!records) {
      // A failure to begin is that of every call that was waiting then, or each would wait for a time-out of its own.
      if (this.#refusal && this.#refusal !== known) throw this.#refusal.error
      if (this.#outer) throw fault('CLOSED', CALLBACK_RETURNED)
      return this.begin(need)
    }
    if (this.writing || need === 'read' || need === 'be reader') return records
    if (records.transaction.tentative) {
      records.transaction.becomeWriter()
      this.writing = true
      return records
    }
    const promoted = need === 'be writer' && this.#owner.promote(this, records)
    if (promoted) return after<unknown, Records>(promoted, () => this.#replaceReader())
    throw fault('READ_ONLY', `The handle is open for reading only. ${this.#owner.readOnlyAdvice}`)
  }

  #replaceReader(): Awaitable<Records> {
    if (this.#calls.aborted) throw this.#calls.aborted
    return after(this.#rollback(), () => this.begin('write'))
  }

  #enter(transaction: Transaction, outer?: Records): Records {
    this.phase = 'open'
    this.generation++
    this.records = new Records(transaction, this, outer)
    this.writing = transaction.writable
    this.#refusal = undefined
    return this.records
  }

  #leave(): void {
    if (this.phase !== 'aborted') this.phase = 'idle'
    this.records = undefined
    this.writing = false
  }

  async #sync(): Promise<void> {
    await this.#writes?.check()?.catch((error) => {
      this.#discard()
      throw error
    })
    const { records } = this
    if (this.#owner.whole) throw commitsWithOuter('sync')
    if (!records?.transaction.writable) return
    if (this.#outer) throw commitsWithOuter('sync')
    await records.writeBack('sync')
    if (this.#calls.aborted) throw this.#calls.aborted
    this.phase = 'syncing'
    try {
      await records.transaction.sync()
    } finally {
      if (this.phase === 'syncing') this.phase = 'open'
    }
    // Until something is stored, the transaction may yet fail or be run again.
    if (records.transaction.synced) this.#runAfterCommit()
  }

  #conclude(commits: () => boolean): Awaitable<void> {
    if (commits()) return this.#commit()
    this.#afterCommit = undefined
    return this.#rollback()
  }

  /** Ends the transaction, if there is one. If its writes cannot be committed, they are rolled back. */
  #commit(): Awaitable<void> {
    let prepared: Promise<void> | undefined
    try {
      const checked = this.#writes?.check()
      prepared = checked ? checked.then(() => this.records?.writeBack('end')) : this.records?.writeBack('end')
      if (!prepared) return this.#commitPrepared()
    } catch (error) {
      return this.#failWith(error)
    }
    return prepared.then(() => this.#commitPrepared()).catch((error) => this.#failWith(error))
  }

  #commitPrepared(): Awaitable<void> {
    if (this.#calls.aborted) throw this.#calls.aborted
    const { records } = this
    const committed = records?.commit()
    const done = () => {
      this.#leave()
      if (records?.transaction.conflict) this.#afterCommit = undefined
      else if (this.#afterCommit) this.#runAfterCommit()
    }
    if (!committed) return done()
    this.records = undefined
    this.phase = 'committing'
    this.generation++
    return committed.then(done, (error) => this.#failWith(error))
  }

  async #failWith(error: unknown): Promise<never> {
    this.#afterCommit = undefined
    await this.#rollback()
    throw error
  }

  #rollback(): Awaitable<void> {
    const { records } = this
    this.#leave()
    return records?.rollback()
  }

  #discard(): void {
    this.records?.discard()
    this.#writes?.forgetFailures()
    this.#afterCommit = undefined
  }

  /** A nested transaction's callbacks go on waiting, with the outer one's. The others run once a held response has left. */
  #runAfterCommit(): void {
    const callbacks = this.#afterCommit
    this.#afterCommit = undefined
    if (!callbacks) return
    const outer = this.#outer
    if (outer) {
      outer.#afterCommit ??= []
      for (const callback of callbacks) outer.#afterCommit.push(callback)
      return
    }
    const runAll = () => {
      for (const callback of callbacks)
        attempt(
          () => adopt(callback()),
          (error) => this.#owner.log(error),
        )
    }
    detached(setImmediate, runAll)
  }
}
