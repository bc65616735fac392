/*
 * A visit is one request as the tests see it from inside the app. The client names it in a header, so that
 * the app can ask whether to write and can say what ran.
 */

const visits = new Map()
let strays = []
let commits = 0

/** The table of the fragile shelf refuses a longer value. */
export const LONGEST_VALUE = 100
const VALUES = { write: 'stored', refused: 'x'.repeat(LONGEST_VALUE * 2) }

const describeError = (error) => `${error?.code ?? error?.name}: ${error?.message}`

export class Visit {
  /** The app's hooks and handlers, in order. */
  ran = []
  /** What reached error handlers and error events, in order. */
  errors = []
  /** Events that follow the last byte. Holding the response rightly moves them after the entries of `ran`. */
  ended = []
  /** The write waits for this. */
  turn = undefined
  wrote = Promise.withResolvers()
  headArrived = Promise.withResolvers()
  bodyArrived = Promise.withResolvers()
  committedByFirstByte = false
  #commitsAtWrite = Number.POSITIVE_INFINITY

  /** `use` is `none`, `write`, or `refused` for a write whose commit fails. */
  constructor(way, use) {
    this.id = `visit-${visits.size}`
    this.way = way
    this.use = use
    visits.set(this.id, this)
  }

  get request() {
    const { method = 'GET', path = '/', headers, body } = this.way
    const usual = { origin: 'https://app.example', 'accept-encoding': 'gzip', 'x-visit': this.id }
    return { method, path, headers: { ...usual, ...headers }, body }
  }

  /** Notes that the app has come to `place`, and writes if the way writes there. */
  async reach(place, shelf) {
    this.ran.push(place)
    if (place !== (this.way.writesIn ?? 'handler')) return
    await this.turn
    if (this.use !== 'none') await shelf.set(this.id, VALUES[this.use])
    this.#commitsAtWrite = commits
    this.wrote.resolve()
  }

  caught(place, error) {
    this.errors.push(`${place}: ${describeError(error)}`)
  }

  firstByteArrived() {
    this.committedByFirstByte = commits > this.#commitsAtWrite
    this.headArrived.resolve()
  }
}

export const visitOf = (headers) => visits.get(headers['x-visit'])

export function countCommit({ error }) {
  if (!error) commits++
}

/** Notes an error or a log line that names no request. A logged stack is dropped, as it differs with each await. */
export function noteStray(kind, what) {
  strays.push(`${kind}: ${typeof what === 'string' ? what.split('\n    at ')[0] : describeError(what)}`)
}

export function takeStrays() {
  const taken = strays
  strays = []
  return taken
}
