import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Http2Stream } from 'node:http2'
import type { Awaitable } from '../awaitable.ts'
import type { ShelveError } from '../errors.ts'
import { type Binding, isDisconnected } from './binding.ts'
import { concealment } from './conceal.ts'
import { type Answer, plainAnswer, Recording, showStatus } from './hold/answer.ts'
import { isImitation, needsEarlyHold, refusalOf } from './hold/choice.ts'
import { Hold } from './hold/hold.ts'
import { SocketWire } from './hold/socket-wire.ts'
import type { Scope } from './scope.ts'

/** Node takes in at least this much of a body that nobody reads. */
const BUFFERED_BYTES = 16 * 1024

/** A request and its response as a scope sees them, whatever the framework. */
export class Exchange<R> {
  /** Set once it has joined a hold. */
  held: Hold | undefined
  /** Why the response cannot be held, if it cannot. Known after `intercept`. */
  refusal: ShelveError | undefined
  readonly scope: Scope<R>
  readonly request: R
  readonly response: ServerResponse | undefined
  readonly message: IncomingMessage | undefined
  readonly #binding: Binding<R>
  #listening = false
  #logged: unknown

  constructor(binding: Binding<R>, request: R, scope: Scope<R>) {
    this.#binding = binding
    this.request = request
    this.scope = scope
    this.response = binding.response(request)
    this.message = binding.message?.(request) ?? this.response?.req
    if (this.response && needsEarlyHold(this.response)) Hold.of(this as Exchange<unknown>)
  }

  /** For a handler that is still at work: whether the response that is beginning is not its own. */
  get overtaken(): boolean {
    return this.#binding.overtakes?.(this.request, this.scope.isCaller) === true
  }

  /** Whether it is held, and may be taken as soon as the app returns. */
  get takenAtReturn(): boolean {
    const response = this.held && this.response
    return response !== undefined && isImitation(response)
  }

  get method(): string {
    return this.#binding.method(this.request)
  }

  get label(): string {
    // A query string may hold a token.
    return `${this.method} ${this.#binding.url(this.request).split('?', 1)[0]}`
  }

  /** As `label`, with the route's pattern for its path where the framework has one. */
  get route(): string {
    const pattern = this.#binding.route?.(this.request)
    return pattern ? `${this.method} ${pattern}` : this.label
  }

  /** As `bodyIncomplete`, unless it is the handler that keeps the rest back, by not reading what has come. */
  get bodyArriving(): boolean {
    const message = this.message as (IncomingMessage & { stream?: Http2Stream }) | undefined
    if (!message || !this.bodyIncomplete) return false
    return (
      message.readableDidRead ||
      message.readableLength + (message.stream?.readableLength ?? 0) < BUFFERED_BYTES
    )
  }

  get bodyIncomplete(): boolean {
    const message = this.message
    if (message?.complete !== false) return false
    const { stream } = message as { stream?: Http2Stream }
    if (stream) return !stream.endAfterHeaders && !stream.state.remoteClose
    return message.headers['transfer-encoding'] !== undefined || Number(message.headers['content-length']) > 0
  }

  /** The response's status once it has begun, and until then undefined. */
  get status(): number | undefined {
    if (this.held?.status !== undefined) return this.held.status
    const response = this.response
    if (response?.headersSent || (response?.writableEnded && (this.#listening || isImitation(response))))
      return response.statusCode
    return this.#binding.upgraded?.(this.request) ? 101 : undefined
  }

  get clientLeft(): boolean {
    return this.#binding.left?.(this.request) || isDisconnected(this.response)
  }

  /** Whether the app has destroyed the response with an error, as `pipeline` does when its source fails. */
  get brokenOff(): boolean {
    return Boolean(this.response?.errored)
  }

  /** Whether the app has only the connection to answer on, as with some upgrades. */
  get bare(): boolean {
    return this.message !== undefined && this.response === undefined
  }

  /**
   * Whether the scope will hear of an ordinary response without a hold: from the adapter at its head, or else, if it
   * can wait that long, at its end.
   */
  endsUnheld(canWait: boolean): boolean {
    if (this.message?.headers?.upgrade !== undefined) return false
    if (this.#binding.settles) return true
    const response = canWait ? this.response : undefined
    if (response && !this.#listening) response.on('finish', () => this.scope.answer(response.statusCode))
    this.#listening ||= response !== undefined
    return response !== undefined
  }

  /** From now on the scope's `answer` is called before any of the response leaves. */
  intercept(): void {
    this.held = Hold.of(this as Exchange<unknown>)
    this.held?.join(this as Exchange<unknown>)
    if (!(this.held?.wire instanceof SocketWire)) this.refusal ??= refusalOf(this.held?.wire, this.upgrade)
  }

  /** Keeps the response back until the commit has resolved, and replaces it if the commit fails. */
  holdUntil(commit: Promise<void>): void {
    // Without a hold that was there before the head, some of the response may have left.
    if (!this.held && this.status === undefined) this.intercept()
    if (this.held) this.held.until(commit, this as Exchange<unknown>)
    else commit.catch((error) => this.log(error))
  }

  get upgrade(): string | undefined {
    return this.message?.headers?.upgrade ?? this.#binding.upgrade?.(this.request)
  }

  /** What to send instead, now that the commit has failed. */
  answerFor(error: unknown): Awaitable<Answer> {
    const plain = this.plainAnswerFor(error)
    if (this.#binding.recover && this.message) {
      const recording = new Recording(this.message, plain)
      if (this.#binding.recover(this.request, error, recording))
        return recording.answer.then((answer) => this.#show(answer))
    }
    this.log(error)
    return plain
  }

  /** The same at once, without the app's error handler or its log. */
  plainAnswerFor(error: unknown): Answer {
    return this.#show(plainAnswer(error, this.response))
  }

  /** The error as the client may see it. If that hides anything, the log gets the whole. */
  conceal(error: unknown): unknown {
    const safe = concealment(error)
    // A duplicate is the client's mistake, and its `index` and `key` say all that the log would.
    if (safe && safe.code !== 'SHELVE_DUPLICATE') this.log(error)
    return safe ?? error
  }

  log(error: unknown): void {
    // One failure may reach several calls, and then the hold in its concealed form.
    if (this.#logged && (error === this.#logged || (error as Error | undefined)?.cause === this.#logged))
      return
    this.#logged = error
    this.#binding.log(this.request, error)
  }

  #show(answer: Answer): Answer {
    if (this.response) showStatus(this.response, answer.status)
    this.#binding.replaced?.(this.request, answer.status)
    return answer
  }
}
