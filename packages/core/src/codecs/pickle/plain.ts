import { isUtf8 } from 'node:buffer'
import { assign } from '../trail.ts'
import { Op } from './opcodes.ts'

/*
 * Most pickles hold only what JSON could, and have nothing that must be remembered for writing them back. They are read
 * here in one pass. At anything else, damage included, this gives up, and the full reader starts again from the top.
 */

/** Below `MAX_DEPTH`. A value is no deeper than it has containers, nor than the stack was high. */
const SAFE_DEPTH = 400
/** Up to this size, text is cut from one string of the whole pickle, which each piece may keep alive. */
const SMALL_PICKLE = 1024

const isDigit = (code: number) => code >= 0x30 && code <= 0x39

/** Short texts are mostly a dict's keys. V8 stores a property faster under a string that it has seen as a name before. */
const SHORT_TEXT = 12
const recent: string[] = Array(1024).fill('')
/** Storing these needs more than an assignment. Asking each object with `in` would take as long as all the rest. */
const INHERITED = new Set(Object.getOwnPropertyNames(Object.prototype))

function spells(text: string, input: Buffer, start: number, end: number): boolean {
  if (text.length !== end - start) return false
  for (let at = start; at < end; at++) if (text.charCodeAt(at - start) !== input[at]) return false
  return true
}

function textOf(input: Buffer, latin1: string | undefined, start: number, end: number): string | undefined {
  if (latin1 !== undefined) {
    let bits = 0
    let hash = 0
    for (let at = start; at < end; at++) {
      bits |= input[at] as number
      hash = (31 * hash + (input[at] as number)) & (recent.length - 1)
    }
    if (bits < 0x80) {
      if (end - start > SHORT_TEXT) return latin1.slice(start, end)
      if (!spells(recent[hash] as string, input, start, end)) recent[hash] = latin1.slice(start, end)
      return recent[hash]
    }
  }
  const bytes = input.subarray(start, end)
  return isUtf8(bytes) ? bytes.toString() : undefined
}

/** Moves the stack's items from `from` on into the container beneath them. False if that cannot be done here. */
function fill(stack: unknown[], from: number, floor: number, kind: 'list' | 'dict'): boolean {
  const target = from > floor ? stack[from - 1] : undefined
  if (typeof target !== 'object' || target === null || Array.isArray(target) !== (kind === 'list'))
    return false
  if (Array.isArray(target)) for (let at = from; at < stack.length; at++) target.push(stack[at])
  else {
    if ((stack.length - from) % 2) return false
    for (let at = from; at < stack.length; at += 2) {
      const key = stack[at]
      // JavaScript would move a key that looks like an index to the front.
      if (typeof key !== 'string' || isDigit(key.charCodeAt(0))) return false
      if (INHERITED.has(key)) assign(target, key, stack[at + 1])
      else (target as Record<string, unknown>)[key] = stack[at + 1]
    }
  }
  while (stack.length > from) stack.pop()
  return true
}

/** The value of a pickle of protocol 3 or later, or undefined if the full reader is needed. */
export function unpicklePlain(input: Buffer): unknown {
  const { length } = input
  const protocol = input[1] ?? 0
  if (input[0] !== Op.PROTO || protocol < 3 || protocol > 5) return undefined
  const latin1 = length <= SMALL_PICKLE ? input.toString('latin1') : undefined
  const stack: unknown[] = []
  const memo: unknown[] = []
  const floors: number[] = []
  /** The stack's height at the last open mark. Nothing beneath it may be touched. */
  let floor = 0
  let containers = 0
  for (let at = 2; at < length; ) {
    const op = input[at++]
    const left = length - at
    switch (op) {
      case Op.SHORT_BINUNICODE:
      case Op.BINUNICODE: {
        const width = op === Op.BINUNICODE ? 4 : 1
        if (left < width) return undefined
        const start = at + width
        at = start + (width === 1 ? (input[at] as number) : input.readUInt32LE(at))
        const text = at <= length ? textOf(input, latin1, start, at) : undefined
        if (text === undefined) return undefined
        stack.push(text)
        break
      }
      case Op.MEMOIZE:
      case Op.BINPUT:
        if (stack.length <= floor || (op === Op.BINPUT && input[at++] !== memo.length)) return undefined
        memo.push(stack[stack.length - 1])
        break
      case Op.BINGET: {
        const known = memo[input[at++] ?? -1]
        if (typeof known !== 'string') return undefined
        stack.push(known)
        break
      }
      case Op.BININT1:
      case Op.BININT2:
      case Op.BININT: {
        const width = op === Op.BININT1 ? 1 : op === Op.BININT2 ? 2 : 4
        if (left < width) return undefined
        stack.push(width === 4 ? input.readInt32LE(at) : input.readUIntLE(at, width))
        at += width
        break
      }
      case Op.LONG1: {
        const width = input[at++] ?? 0
        if (width < 1 || width > 6 || left <= width) return undefined
        stack.push(input.readIntLE(at, width))
        at += width
        break
      }
      case Op.BINFLOAT: {
        const number = left < 8 ? 0 : input.readDoubleBE(at)
        // A whole float must be remembered as one.
        if (Number.isInteger(number)) return undefined
        stack.push(number)
        at += 8
        break
      }
      case Op.NONE:
        stack.push(null)
        break
      case Op.NEWTRUE:
      case Op.NEWFALSE:
        stack.push(op === Op.NEWTRUE)
        break
      case Op.DICT:
      case Op.LIST:
      case Op.EMPTY_DICT:
      case Op.EMPTY_LIST:
        if (op === Op.DICT || op === Op.LIST) {
          if (stack.length !== floor || floors.length === 0) return undefined
          floor = floors.pop() as number
        }
        if (++containers > SAFE_DEPTH && stack.length > SAFE_DEPTH) return undefined
        stack.push(op === Op.DICT || op === Op.EMPTY_DICT ? {} : [])
        break
      case Op.MARK:
        floors.push(floor)
        floor = stack.length
        break
      case Op.APPENDS:
      case Op.SETITEMS: {
        const from = floor
        floor = floors.pop() ?? Number.POSITIVE_INFINITY
        if (!fill(stack, from, floor, op === Op.APPENDS ? 'list' : 'dict')) return undefined
        break
      }
      case Op.APPEND:
        if (!fill(stack, stack.length - 1, floor, 'list')) return undefined
        break
      case Op.SETITEM:
        if (!fill(stack, stack.length - 2, floor, 'dict')) return undefined
        break
      case Op.FRAME:
        if (left < 8 || input.readUInt32LE(at + 4) !== 0 || input.readUInt32LE(at) > left - 8)
          return undefined
        at += 8
        break
      case Op.STOP:
        return stack.length === 1 && floors.length === 0 ? stack[0] : undefined
      default:
        return undefined
    }
  }
  return undefined
}
