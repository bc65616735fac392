import type { Trail } from '../trail.ts'
import { type Name, toPython2 } from './names.ts'
import { Op } from './opcodes.ts'
import { encodeText, escapeText, quoteBytes } from './text.ts'

/** Spells single instructions in the forms that a protocol has. */
export class Output {
  readonly #protocol: number
  readonly #trail: Trail
  #bytes = Buffer.allocUnsafe(256)
  #length = 0

  constructor(protocol: number, trail: Trail) {
    this.#protocol = protocol
    this.#trail = trail
    if (protocol >= 2) this.uint(Op.PROTO, 1, protocol)
  }

  finish(): Buffer {
    this.op(Op.STOP)
    return Buffer.from(this.#bytes.subarray(0, this.#length))
  }

  op(op: number): void {
    const at = this.#reserve(1)
    this.#bytes[at] = op
  }

  uint(op: number, width: number, value: number): void {
    this.op(op)
    const at = this.#reserve(width)
    if (width === 8) this.#bytes.writeBigUInt64LE(BigInt(value), at)
    else this.#bytes.writeUIntLE(value, at, width)
  }

  sized(op: number, width: number, data: Uint8Array): void {
    this.uint(op, width, data.length)
    this.#raw(data)
  }

  boolean(value: boolean): void {
    if (this.#protocol >= 2) this.op(value ? Op.NEWTRUE : Op.NEWFALSE)
    else this.#line(Op.INT, value ? '01' : '00')
  }

  integer(value: number | bigint): void {
    const small = value >= -(2 ** 31) && value < 2 ** 31
    if (small && this.#protocol === 0) this.#line(Op.INT, String(value))
    else if (value >= 0 && value < 256) this.uint(Op.BININT1, 1, Number(value))
    else if (small) this.uint(Op.BININT, 4, Number(value) >>> 0)
    else if (this.#protocol < 2) this.#line(Op.LONG, `${value}L`)
    else {
      // One byte more than the magnitude needs leaves room for the sign.
      const size = (BigInt(value).toString(16).length >> 1) + 1
      const hex = BigInt.asUintN(size * 8, BigInt(value))
        .toString(16)
        .padStart(size * 2, '0')
      const bytes = Buffer.from(hex, 'hex').reverse()
      this.sized(size < 256 ? Op.LONG1 : Op.LONG4, size < 256 ? 1 : 4, bytes)
    }
  }

  float(value: number): void {
    if (this.#protocol === 0) {
      this.#line(
        Op.FLOAT,
        Object.is(value, -0) ? '-0.0' : String(value).replace('Infinity', 'inf').toLowerCase(),
      )
      return
    }
    this.op(Op.BINFLOAT)
    const at = this.#reserve(8)
    this.#bytes.writeDoubleBE(value, at)
  }

  text(value: string): void {
    this.#trail.spend(value.length)
    const bytes = this.#protocol === 0 ? undefined : encodeText(value)
    this.#trail.spend(-value.length)
    if (!bytes) this.#line(Op.UNICODE, escapeText(value))
    else if (this.#protocol >= 4 && bytes.length < 256) this.sized(Op.SHORT_BINUNICODE, 1, bytes)
    else this.sized(Op.BINUNICODE, 4, bytes)
  }

  /** Python 2's `str`. */
  str(bytes: Buffer): void {
    if (this.#protocol === 0) this.#line(Op.STRING, quoteBytes(bytes))
    else if (bytes.length < 256) this.sized(Op.SHORT_BINSTRING, 1, bytes)
    else this.sized(Op.BINSTRING, 4, bytes)
  }

  global(module: string, name: string, python2?: Name): void {
    if (this.#protocol >= 4) {
      this.text(module)
      this.text(name)
      this.op(Op.STACK_GLOBAL)
    } else
      this.#line(
        Op.GLOBAL,
        (this.#protocol < 3 ? (python2 ?? toPython2(module, name)) : [module, name]).join('\n'),
      )
  }

  put(index: number): void {
    if (this.#protocol >= 4) this.op(Op.MEMOIZE)
    else this.#indexed(Op.PUT, Op.BINPUT, Op.LONG_BINPUT, index)
  }

  get(index: number): void {
    this.#indexed(Op.GET, Op.BINGET, Op.LONG_BINGET, index)
  }

  #indexed(textual: number, short: number, long: number, index: number): void {
    if (this.#protocol === 0) this.#line(textual, String(index))
    else this.uint(index < 256 ? short : long, index < 256 ? 1 : 4, index)
  }

  #line(op: number, text: string): void {
    this.op(op)
    this.#raw(Buffer.from(`${text}\n`))
  }

  #raw(data: Uint8Array): void {
    const at = this.#reserve(data.length)
    this.#bytes.set(data, at)
  }

  /** May replace `#bytes`, so call it before reading that. */
  #reserve(size: number): number {
    this.#trail.spend(size)
    const at = this.#length
    this.#length += size
    if (this.#length > this.#bytes.length) {
      const larger = Buffer.allocUnsafe(Math.max(this.#length + 256, 2 * this.#bytes.length))
      this.#bytes.copy(larger, 0, 0, at)
      this.#bytes = larger
    }
    return at
  }
}
