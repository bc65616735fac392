import { createReadStream } from 'node:fs'
import { Exit, Failure } from './failure.ts'

/** By the byte-order mark, or else by the zero bytes that UTF-16 gives to the ASCII that JSON starts with. */
function detectEncoding(head: Buffer): string | undefined {
  const start = head.toString('latin1', 0, 4).replaceAll('\0', '_')
  if (/^(\xff\xfe__|__\xfe\xff|[^_]___|___[^_])/.test(start)) return 'utf-32'
  if (/^(\xff\xfe|[^_]_)/.test(start)) return 'utf-16le'
  if (/^(\xfe\xff|_[^_])/.test(start)) return 'utf-16be'
  return start.startsWith('\xef\xbb\xbf') ? 'utf-8' : undefined
}

function decoderFor(encoding: string, name: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true })
  } catch {
    if (encoding === 'utf-32') throw new Failure(Exit.badData, `${name} is in UTF-32. Save it as UTF-8.`)
    throw new Failure(
      Exit.usage,
      `There is no encoding "${encoding}". Try windows-1252, shift_jis or the like.`,
    )
  }
}

export interface TextFile {
  /** For messages. */
  name: string
  /** The lines that are not blank, each with its number. */
  lines(): AsyncIterable<[number, string]>
}

/** Finds the lines in text that comes in pieces. A line ends with CR, or with LF after any number of CRs. */
class Splitter {
  #line = ''
  #number = 1
  /** The CRs since the last text, which the next character gives their meaning. */
  #returns = 0

  /** Of the line that any further text would be on. */
  get number(): number {
    return this.#number + this.#returns
  }

  *add(text: string): Generator<[number, string]> {
    for (const [piece] of text.matchAll(/\r+|\n+|[^\r\n]+/g)) {
      if (piece[0] === '\r') this.#returns += piece.length
      else if (piece[0] === '\n') yield* this.advance(piece.length)
      else {
        if (this.#returns > 0) yield* this.advance(this.#returns)
        this.#line += piece
      }
    }
  }

  *advance(lines: number): Generator<[number, string]> {
    // Files joined with `cat` have a mark in the middle.
    if (this.#line.trim() !== '') yield [this.#number, this.#line.replace(/^\ufeff/, '')]
    this.#line = ''
    this.#number += lines
    this.#returns = 0
  }
}

async function* linesOf(
  path: string,
  name: string,
  encoding: string | undefined,
): AsyncGenerator<[number, string]> {
  let decoder: InstanceType<typeof TextDecoder> | undefined
  const splitter = new Splitter()
  const decode = (bytes?: Buffer): string => {
    try {
      return decoder?.decode(bytes, { stream: bytes !== undefined }) ?? ''
    } catch {
      const advice = 'Name its encoding, as in --encoding windows-1252, or save it as UTF-8.'
      throw new Failure(
        Exit.badData,
        `${name}, line ${splitter.number}: not valid ${decoder?.encoding.toUpperCase()}. ${advice}`,
      )
    }
  }
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    decoder ??= decoderFor(detectEncoding(chunk) ?? encoding ?? 'utf-8', name)
    // A line at a time, so that a bad byte has a line number.
    for (const { 0: line, index } of chunk.toString('latin1').matchAll(/[^\r\n]*[\r\n]*/g))
      for (const found of splitter.add(decode(chunk.subarray(index, index + line.length)))) yield found
  }
  yield* splitter.add(decode())
  yield* splitter.advance(1)
}

/** A file's own mark of its encoding wins over `encoding`. */
export function textFile(path: string, name: string, encoding: string | undefined): TextFile {
  return { name, lines: () => linesOf(path, name, encoding) }
}
