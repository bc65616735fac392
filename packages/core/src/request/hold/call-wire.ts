import type { IncomingMessage, ServerResponse } from 'node:http'
import type { Duplex } from 'node:stream'
import { type Answer, callBackLater } from './answer.ts'
import { gatePrototype } from './gate.ts'
import type { Hold } from './hold.ts'
import { Pretence, refuseHeader } from './pretence.ts'
import { http } from './runtime.ts'
import { Valve } from './valve.ts'
import { type Method, type Methods, silence, statusIn, type Wire } from './wire.ts'

const SENDING = ['writeHead', 'flushHeaders', 'write', 'end', 'destroy'] as const
type Sending = (typeof SENDING)[number]
type Call = { name: Sending; real: Method; args: unknown[] }

/**
 * Only past this many held bytes is a writer told to wait. Middleware may keep our `drain` from that writer,
 * but so much also fills the buffers further on, whose own `drain` does reach it.
 */
const ROOM = 2 ** 20

/**
 * Holds a response whose methods hand it over directly, as those of `inject`, of serverless wrappers and of Bun do.
 * There is no lower place to stop it, so the calls wait, and the response says that it is sent.
 */
export class CallWire implements Wire {
  readonly undecided = false
  readonly #response: ServerResponse
  readonly #hold: Hold
  readonly #real: Partial<Methods<Sending>> = {}
  /** Ours, as opposed to that of middleware which has wrapped it since. */
  readonly #writeHead: Method | undefined
  readonly #pretence: Pretence
  /** Stops what the app writes to the connection itself, where there is one. */
  readonly #valve: Valve | undefined
  #head: { by: 'response' | 'socket'; status: number } | undefined
  /** Undefined unless shut. */
  #held: Call[] | undefined
  #heldBytes = 0

  constructor(response: ServerResponse, socket: Duplex | undefined, hold: Hold) {
    this.#response = response
    this.#hold = hold
    this.#pretence = new Pretence(response, socket ? undefined : hold)
    this.#valve = socket && Valve.of(socket)
    if (this.#valve) this.#valve.observer = this
    const methods = response as unknown as Partial<Methods<Sending>>
    for (const name of SENDING) {
      const real = methods[name]
      if (!real) continue
      this.#real[name] = real
      methods[name] = (...args) => this.#call({ name, real, args })
    }
    this.#writeHead = methods.writeHead
    gatePrototype(response, (name, real, args) => this.#call({ name, real, args }))
  }

  get onConnection(): boolean {
    return this.#valve !== undefined
  }

  sees(bytes: string | Buffer): void {
    const status = statusIn(bytes)
    if (this.#head || status < 200 || status >= 400) return
    this.#begin('socket', status)
    if (this.#held) this.#valve?.shut()
  }

  shut(): void {
    this.#held ??= []
  }

  open(): void {
    const response = this.#response
    const held = this.#unshut()
    // On a response that had really left, a later change of the status would have come too late.
    if (this.#head && held.length > 0) response.statusCode = this.#head.status
    let room: unknown
    this.#send(() => {
      for (const { real, args } of held) room = real.apply(response, args)
    })
    if (this.#heldBytes >= ROOM && room === true) response.emit('drain')
  }

  replace(answer: Answer): void {
    const response = this.#response
    if (this.#head?.by === 'socket') {
      this.hangUp()
      return
    }
    const held = this.#unshut()
    for (const { args } of held) callBackLater(args)
    for (const name of Object.keys(response.getHeaders())) response.removeHeader(name)
    for (const [name, value] of Object.entries(answer.headers))
      if (value !== undefined) response.setHeader(name, value)
    // An app that is still sending may yet destroy the connection, so the client must not send more on it.
    if (this.onConnection && !held.some(({ name }) => name === 'end'))
      response.setHeader('connection', 'close')
    // Middleware wraps the response's own methods, and would set its cookies again.
    const unwrapped = Object.getPrototypeOf(response) as Partial<Methods<Sending>>
    for (const name of SENDING) Reflect.set(response, name, unwrapped[name] ?? this.#real[name])
    this.#send(() => {
      response.writeHead(answer.status, http.STATUS_CODES[answer.status])
      response.end(answer.body)
    })
    silence(response)
  }

  hangUp(): void {
    this.#unshut()
    this.#valve?.hangUp()
    this.#real.destroy?.call(this.#response)
  }

  #call(call: Call): unknown {
    const { name, real, args } = call
    const response = this.#response
    if (!this.#head && name !== 'destroy' && this.#hold.awaitsHead) {
      // As the real method would. Middleware such as compression decides there what to do with the body that follows.
      if ((name === 'write' || name === 'flushHeaders') && response.writeHead !== this.#writeHead)
        response.writeHead(response.statusCode)
      if (!this.#head) this.#begin('response', this.#statusOf(name, args))
    }
    return this.#held ? this.#keep(this.#held, call) : real.apply(response, args)
  }

  /** A head that Node refuses must throw now, before anything is committed. */
  #statusOf(name: Sending, args: unknown[]): number {
    const { statusCode, statusMessage } = this.#response
    const trial = new http.ServerResponse({ method: 'GET' } as IncomingMessage)
    if (statusMessage) trial.statusMessage = statusMessage
    Reflect.apply(trial.writeHead, trial, name === 'writeHead' ? args : [statusCode])
    return trial.statusCode
  }

  #begin(by: 'response' | 'socket', status: number): void {
    this.#head = { by, status }
    this.#hold.tellUnlessTaken(status)
    if (!this.#held) return
    this.#response.statusCode = status
    if (this.#valve) this.#valve.headWaiting = true
  }

  #keep(held: Call[], call: Call): unknown {
    const { name, args } = call
    const begun = this.#pretence.stage !== 'none'
    if (name !== 'destroy' && this.#pretence.stage === 'ended') return this.#ignore(call)
    if (name === 'writeHead' && begun) refuseHeader()
    if (name !== 'destroy' && !begun) this.#pretence.headSent()
    if (name === 'end') this.#pretence.ended()
    if (!this.#valve?.destroying) held.push(call)
    if (name !== 'write') return this.#response
    this.#heldBytes += Buffer.byteLength(args[0] as string)
    return this.#heldBytes < ROOM
  }

  /** A call after the end, perhaps by code that was not told of the end. */
  #ignore({ name, args }: Call): unknown {
    callBackLater(args)
    return name === 'write' ? false : this.#response
  }

  /** A destroy of the socket that was put off comes after the calls, while one that they make takes effect at once. */
  #send(calls: () => void): void {
    const valve = this.#valve?.headWaiting ? this.#valve : undefined
    if (valve) valve.headWaiting = false
    calls()
    valve?.resume('open')
  }

  #unshut(): Call[] {
    const held = this.#held ?? []
    this.#held = undefined
    this.#pretence.drop()
    return held
  }
}
