import type { IncomingMessage, ServerResponse } from 'node:http'
import { Duplex } from 'node:stream'
import { nextTurn } from '../../clock.ts'
import { isFault, messageOf, type ShelveError } from '../../errors.ts'
import type { Exchange } from '../exchange.ts'
import { CallWire } from './call-wire.ts'
import { onTaken, unheld, wireFor } from './choice.ts'
import type { OnHead, Wire } from './wire.ts'

/** One of the transactions that a response may have to wait for. A request has one for each shelf that it uses. */
type Party = Exchange<unknown>
type Failure = { error: unknown; party: Party }

const HOLD = Symbol('shelvedb.hold')

/**
 * Keeps a response from its client until the request's commits are durable. If one of them fails, nothing of the
 * response leaves, and an error takes its place. The app sees only a client that is a little slower.
 */
export class Hold {
  /** The status of a response that may be taken, from its head on. */
  status: number | undefined
  readonly wire: Wire
  readonly #mayBeTaken: boolean
  #first: Party | undefined
  /** Those that have not been told of the response's head. */
  readonly #parties: Party[] = []
  #commits = 0
  #failure: Failure | undefined
  #replaced = false
  /** Set once a wrapper has taken the response without waiting for it. */
  #refusal: ShelveError | undefined
  #onRelease: (() => void)[] | undefined

  /** Undefined for a request that has neither a response of Node's nor a connection, and with a refusal if no wire fits. */
  static of(party: Party): Hold | undefined {
    const { message, response } = party
    const key = response ?? (message?.socket instanceof Duplex ? message : undefined)
    if (!key) return undefined
    const holder = key as typeof key & { [HOLD]?: Hold }
    try {
      holder[HOLD] ??= new Hold(message, response)
    } catch (error) {
      party.refusal = isFault(error, 'UNSUPPORTED')
        ? error
        : unheld(`its methods cannot be replaced (${messageOf(error)})`)
    }
    return holder[HOLD]
  }

  private constructor(request: IncomingMessage | undefined, response: ServerResponse | undefined) {
    this.wire = wireFor(request, response, this)
    this.#mayBeTaken =
      response !== undefined &&
      this.wire instanceof CallWire &&
      onTaken(
        response,
        () => this.#taken(),
        () => this.status !== undefined && this.#commits > 0 && !this.isCaller,
      )
  }

  /** Whether any transaction is waiting to hear of the head. */
  get awaitsHead(): boolean {
    return this.#parties.some((party) => party.scope.awaitsHead)
  }

  /** Whether the running code is within the request's async context. */
  get isCaller(): boolean {
    return this.#first?.scope.isCaller === true
  }

  /** Whether the handler is known to have returned. */
  get hasReturned(): boolean {
    return this.#first?.scope.shelf.working === false
  }

  /** If a wrapper's response is being held, resolves once it has been let go or replaced. */
  get released(): Promise<void> | undefined {
    if (this.#commits === 0 || !(this.wire instanceof CallWire) || this.wire.onConnection) return undefined
    return new Promise((resolve) => {
      this.#onRelease = [...(this.#onRelease ?? []), resolve]
    })
  }

  /** Tells each party of the response's head, once. */
  readonly tell: OnHead = (status) => {
    for (const party of this.#parties.splice(0)) party.scope.answer(status)
  }

  /** As `tell`, for a response whose calls are held. Only such a one may be taken. */
  tellUnlessTaken(status: number): void {
    if (this.#mayBeTaken) this.status ??= status
    // If the response is about to be taken, no commit must have begun.
    if (this.#mayBeTaken && this.#first && this.awaitsHead)
      this.until(
        nextTurn().then(() => this.tell(status)),
        this.#first,
      )
    else this.tell(status)
  }

  join(party: Party): void {
    party.refusal ??= this.#refusal
    this.#first ??= party
    this.#parties.push(party)
  }

  /** Lets nothing leave before `commit` has resolved. */
  until(commit: Promise<void>, party: Party): void {
    if (this.#commits++ === 0 && !this.#failure) this.wire.shut()
    commit.then(
      () => this.#committed(party),
      (error) => this.#committed(party, { error, party }),
    )
  }

  #committed(party: Party, failure?: Failure): void {
    try {
      this.#failure ??= failure
      // The other shelves that have not begun to commit now never will.
      if (failure) this.tell(500)
      if (--this.#commits > 0) return
      if (!this.#failure) this.wire.open()
      else if (!this.#replaced) {
        this.#replace(this.#failure).catch((error) => this.#giveUp(party, error))
        return
      }
      if (this.#onRelease) this.#release()
    } catch (error) {
      this.#giveUp(party, error)
    }
  }

  /** The app made the call that failed long ago, and is no longer there to catch it. */
  #giveUp(party: Party, error: unknown): void {
    party.log(error)
    this.wire.hangUp()
    this.#release()
  }

  #release(): void {
    for (const resolve of this.#onRelease?.splice(0) ?? []) resolve()
  }

  #taken(): void {
    this.#refusal ??= unheld('its wrapper took it as soon as the app had returned')
    for (const party of this.#parties) party.refusal ??= this.#refusal
    const party = this.#first
    if (!party || this.#replaced || (this.#commits === 0 && !this.awaitsHead)) return
    this.#failure ??= { error: this.#refusal, party }
    this.#replaced = true
    this.tell(500)
    const answer = party.plainAnswerFor(this.#failure.error)
    party.log(this.#failure.error)
    this.wire.replace(answer)
  }

  async #replace({ party, error }: Failure): Promise<void> {
    this.#replaced = true
    this.wire.replace(await party.answerFor(error))
    this.#release()
  }
}
