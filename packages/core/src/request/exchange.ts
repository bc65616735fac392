import type { IncomingMessage } from 'node:http'
import type { Http2Stream } from 'node:http2'
import type { Awaitable } from '../awaitable.ts'
import { type Binding, isDisconnected } from './binding.ts'
import { concealment } from './conceal.ts'
import { type Answer, plainAnswer, Recording } from './hold/answer.ts'
import { Hold, type Party } from './hold/hold.ts'

/** Node takes in at least this much of a body that nobody reads. */
const BUFFERED_BYTES = 16 * 1024

/** A request and its response as a scope sees them, whatever the framework. */
export class Exchange<R> implements Party {
  readonly #scope: { answer(status: number): void }
  readonly #binding: Binding<R>
  readonly #request: R
  #hold: Hold | undefined
  #listening = false
  #logged: unknown

  constructor(binding: Binding<R>, request: R, scope: { answer(status: number): void }) {
    this.#binding = binding
    this.#request = request
    this.#scope = scope
  }

  responseBegins(status: number): void {
    this.#scope.answer(status)
  }

  get method(): string {
    return this.#binding.method(this.#request)
  }

  get label(): string {
    // A query string may hold a token.
    return `${this.method} ${this.#binding.url(this.#request).split('?', 1)[0]}`
  }

  /** As `label`, with the route's pattern for its path where the framework has one. */
  get route(): string {
    const pattern = this.#binding.route?.(this.#request)
    return pattern ? `${this.method} ${pattern}` : this.label
  }

  /** As `bodyIncomplete`, unless it is the handler that keeps the rest back, by not reading what has come. */
  get bodyArriving(): boolean {
    const message = this.#message as (IncomingMessage & { stream?: Http2Stream }) | undefined
    if (!message || !this.bodyIncomplete) return false
    return (
      message.readableDidRead ||
      message.readableLength + (message.stream?.readableLength ?? 0) < BUFFERED_BYTES
    )
  }

  get bodyIncomplete(): boolean {
    const message = this.#message
    if (message?.complete !== false) return false
    const { stream } = message as { stream?: Http2Stream }
    if (stream) return !stream.endAfterHeaders && !stream.state.remoteClose
    return message.headers['transfer-encoding'] !== undefined || Number(message.headers['content-length']) > 0
  }

  /** The response's status once it has begun, and until then undefined. */
  get status(): number | undefined {
    const response = this.#binding.response(this.#request)
    if (response?.headersSent || (this.#listening && response?.writableEnded)) return response.statusCode
    return this.#binding.upgraded?.(this.#request) ? 101 : undefined
  }

  get clientLeft(): boolean {
    return this.#binding.left?.(this.#request) || isDisconnected(this.#binding.response(this.#request))
  }

  /** Whether the app has destroyed the response with an error, as `pipeline` does when its source fails. */
  get brokenOff(): boolean {
    return Boolean(this.#binding.response(this.#request)?.errored)
  }

  /** Whether the app has only the connection to answer on, as with some upgrades. */
  get bare(): boolean {
    return this.#message !== undefined && this.#binding.response(this.#request) === undefined
  }

  /**
   * Whether the scope will hear of an ordinary response without a hold: from the adapter at its head, or else, if it
   * can wait that long, at its end.
   */
  endsUnheld(canWait: boolean): boolean {
    if (this.#message?.headers?.upgrade !== undefined) return false
    if (this.#binding.settles) return true
    const response = canWait ? this.#binding.response(this.#request) : undefined
    if (response && !this.#listening) response.on('finish', () => this.responseBegins(response.statusCode))
    this.#listening ||= response !== undefined
    return response !== undefined
  }

  /** From now on `responseBegins` is called before any of the response leaves. */
  intercept(): void {
    if (this.#hold) return
    this.#hold = Hold.of(this.#message, this.#binding.response(this.#request))
    this.#hold?.join(this)
  }

  /** Keeps the response back until the commit has resolved, and replaces it if the commit fails. */
  holdUntil(commit: Promise<void>): void {
    // Without a hold that was there before the head, some of the response may have left.
    if (this.status === undefined) this.intercept()
    if (this.#hold) this.#hold.until(commit, this)
    else commit.catch((error) => this.log(error))
  }

  answerFor(error: unknown): Awaitable<Answer> {
    const plain = plainAnswer(error, this.#binding.response(this.#request))
    const message = this.#message
    if (this.#binding.recover && message) {
      const recording = new Recording(message, plain)
      if (this.#binding.recover(this.#request, error, recording)) return recording.answer
    }
    this.log(error)
    return plain
  }

  /** The error as the client may see it. If that hides anything, the log gets the whole. */
  conceal(error: unknown): unknown {
    const safe = concealment(error)
    if (safe) this.log(error)
    return safe ?? error
  }

  log(error: unknown): void {
    // One failure may reach several calls, and then the hold in its concealed form.
    if (this.#logged && (error === this.#logged || (error as Error | undefined)?.cause === this.#logged))
      return
    this.#logged = error
    this.#binding.log(this.#request, error)
  }

  get #message(): IncomingMessage | undefined {
    return this.#binding.message?.(this.#request) ?? this.#binding.response(this.#request)?.req
  }
}
