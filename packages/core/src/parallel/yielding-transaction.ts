import { type Awaitable, after } from '../awaitable.ts'
import type { Key } from '../backends/keys.ts'
import type { Mode, Writer } from '../shelf/transaction.ts'
import type { BufferedWriter } from '../store/writer.ts'
import { CheckedTransaction, type Host, type Locked, type Opener } from './checked-transaction.ts'
import type { Advice } from './conflict.ts'

const WAY_OUT =
  "The request had given up the lock, because others were waiting while its body was still arriving. Read the body before the shelf's first use."
const ADVICE = { key: WAY_OUT, range: WAY_OUT }

/** Holds the shelf's lock as any transaction does with a single writer, but can give it up and be checked later. */
export class YieldingTransaction extends CheckedTransaction {
  protected readonly advice: Advice = ADVICE
  readonly #mode: Mode
  #locked: Locked | undefined

  constructor(host: Host, opener: Opener, locked: Locked) {
    super(host, opener)
    this.#mode = locked.writer ? 'write' : 'read'
    this.#locked = locked
  }

  get writer(): Writer | undefined {
    return this.#mode === 'write' ? this : undefined
  }

  get now(): number {
    return this.#locked?.now ?? Date.now()
  }

  holds(key?: Key): boolean {
    return key === undefined && this.#locked !== undefined
  }

  guards(): boolean {
    return false
  }

  override assertLive(): void {
    super.assertLive()
    this.#locked?.assertLive()
  }

  /** False if it has read too much to be checked. While a read is under way it does nothing, and must be asked again. */
  stepAside(): boolean {
    if (this.reads.overflowed) return false
    if (!this.busy) this.releaseAll()
    return true
  }

  view(): Awaitable<Locked> {
    this.assertLive()
    return (
      this.#locked ??
      this.withLock(this.#mode, (locked) =>
        after(this.assertAgrees(locked, locked.now), () => (this.#locked = locked)),
      )
    )
  }

  protected async store(then: 'end' | 'sync'): Promise<void> {
    const locked = (await this.view()) as BufferedWriter
    // What it read before a `sync` is checked only now, when it is known what it writes.
    if (this.epoch > 0 && !this.reads.overflowed) await this.assertAgrees(locked, locked.now)
    await this.handOver(locked, then)
    if (then === 'sync') await locked.sync()
  }

  protected releaseAll(): void {
    const locked = this.#locked
    if (!locked) return
    this.#locked = this.changes.gaps = undefined
    this.epoch++
    this.releaseLock(locked)
  }
}
