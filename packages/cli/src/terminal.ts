import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import type { Writable } from 'node:stream'
import { outputIsFile } from './pipes.ts'

/** Control characters, and those that reorder text. Stored data must not command a terminal. */
const UNSAFE = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu

export function escapeControls(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

const FLUSH_AT = 64 * 1024

/** Writes lines in large pieces, and no faster than they are read. */
export class Lines {
  readonly #stream: Writable
  readonly #terminal = process.stdout.isTTY === true
  #pending = ''

  constructor(stream: Writable = process.stdout) {
    this.#stream = stream
  }

  write(line: string): Promise<void> | undefined {
    this.#pending += `${this.#terminal ? escapeControls(line) : line}\n`
    return this.#pending.length < FLUSH_AT ? undefined : this.flush()
  }

  async flush(): Promise<void> {
    const text = this.#pending
    this.#pending = ''
    // Node's stream takes a write that a full disk has cut short for a whole one.
    if (this.#stream === process.stdout && outputIsFile()) writeFileSync(process.stdout.fd, text)
    else if (!this.#stream.write(text)) await once(this.#stream, 'drain')
  }
}

export async function print(text: string): Promise<void> {
  const lines = new Lines()
  for (const line of text.split('\n')) await lines.write(line)
  await lines.flush()
}

const REDRAW_MS = 250
const NOUNS = { read: 'records read', write: 'records written', index: 'index records' }

/** Shows on standard error, if that is a terminal, that long work goes on. `work` counts its keys, unless the store does. */
export async function withProgress<T>(label: string, work: (count: () => void) => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work(() => {})
  const started = Date.now()
  let drawn = started
  let [keys, noun] = [0, 'keys']
  const draw = () => {
    drawn = Date.now()
    const counted = keys > 0 ? `${keys.toLocaleString('en-US')} ${noun}, ` : ''
    process.stderr.write(`\r${label}: ${counted}${((drawn - started) / 1000).toFixed(0)} s\x1b[K`)
  }
  const timer = setInterval(draw, REDRAW_MS)
  const follow = (message: unknown) => {
    const { work: stage, records } = message as { work: keyof typeof NOUNS; records: number }
    ;[keys, noun] = [records, NOUNS[stage]]
  }
  subscribe('shelvedb:progress', follow)
  try {
    // Work on an embedded shelf may leave the timer no turn.
    return await work(() => ++keys % 1000 === 0 && Date.now() - drawn >= REDRAW_MS && draw())
  } finally {
    clearInterval(timer)
    unsubscribe('shelvedb:progress', follow)
    if (drawn > started) process.stderr.write('\r\x1b[K')
  }
}
