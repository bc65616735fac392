import { types } from 'node:util'
import { PythonObject } from '@shelvedb/core'
import { originOf, WholeFloat } from './python-forms.ts'
import { datetimeText, timeText } from './python-time.ts'

/** Whose words name the values that both languages have: `null` or `None`, `Array` or `list`. */
export type Language = 'javascript' | 'python'

type Member = [label: string, value: unknown]

/** One value, without what is within it. */
export interface Reading {
  type: string
  text: string
  /** How many members it has, if it can be opened. */
  size?: number
  /** How many characters or bytes each member has, if they are pieces. */
  stride?: number
  members?(from: number, to: number): Member[]
}

const SHORT_TEXT = 200
/** A tuple or a call is written in one line if it has no more parts than this. */
const INLINE_PARTS = 8
const TEXT_PIECE = 1000
const ROW_BYTES = 16
const HUGE = 10n ** 5000n

const PYTHON_TYPES = new Map([
  ['string', 'str'],
  ['bigint', 'int'],
  ['Array', 'list'],
  ['Map', 'dict'],
  ['Set', 'set'],
  ['Uint8Array', 'bytes'],
])

/** A part of a long text or of bytes, which is shown as it is. */
class Piece {
  readonly type: 'text' | 'hex'
  readonly text: string

  constructor(type: Piece['type'], text: string) {
    this.type = type
    this.text = text
  }
}

const counted = (count: number, one: string, many = `${one}s`) =>
  `${count.toLocaleString('en-US')} ${count === 1 ? one : many}`
export const shortened = (text: string, length: number = SHORT_TEXT): string =>
  text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text

function pieces(
  type: Piece['type'],
  length: number,
  stride: number,
  cut: (start: number) => string,
): Omit<Reading, 'type' | 'text'> {
  const piece = (start: number): Member => [String(start), new Piece(type, cut(start))]
  return {
    size: Math.ceil(length / stride),
    stride,
    members: (from, to) => Array.from({ length: to - from }, (_, at) => piece((from + at) * stride)),
  }
}

function readText(text: string): Reading {
  if (text.length <= SHORT_TEXT) return { type: 'string', text: JSON.stringify(text) }
  // A piece must not begin in the middle of a character.
  const edge = (at: number) => (/[\udc00-\udfff]/.test(text[at] ?? '') ? at + 1 : at)
  const cut = (start: number) => text.slice(edge(start), edge(start + TEXT_PIECE))
  return {
    type: 'string',
    text: `${JSON.stringify(shortened(text, 60))} (${counted(text.length, 'character')})`,
    ...pieces('text', text.length, TEXT_PIECE, cut),
  }
}

function readBytes(bytes: Buffer, type: string): Reading {
  const row = (start: number) => {
    const part = bytes.subarray(start, start + ROW_BYTES)
    const hex = part.toString('hex').replace(/../g, '$& ')
    return `${hex.padEnd(ROW_BYTES * 3)} ${part.toString('latin1').replace(/[^ -~]/g, '·')}`
  }
  return { type, text: counted(bytes.length, 'byte'), ...pieces('hex', bytes.length, ROW_BYTES, row) }
}

function list(type: string, items: ArrayLike<unknown>): Reading {
  return {
    type,
    text: counted(items.length, 'item'),
    size: items.length,
    members: (from, to) =>
      Array.from({ length: to - from }, (_, at) => [String(from + at), items[from + at]]),
  }
}

function fields(type: string, entries: Member[], text = counted(entries.length, 'field')): Reading {
  return { type, text, size: entries.length, members: (from, to) => entries.slice(from, to) }
}

function entriesOf(object: object): Member[] {
  const names = new Set([...(originOf(object)?.order ?? []), ...Object.keys(object)])
  return Array.from(names, (name) => [name, Reflect.get(object, name)])
}

/** Undefined unless the parts are few and short, and none can be opened. */
function inline(parts: unknown[], language: Language): string | undefined {
  if (parts.length > INLINE_PARTS) return undefined
  const readings = parts.map((part) => read(part, language))
  const text = readings.map((reading) => reading.text).join(', ')
  return text.length <= SHORT_TEXT && readings.every(({ size }) => size === undefined) ? text : undefined
}

function labelOf(key: unknown, language: Language): string | undefined {
  if (!Array.isArray(key) || originOf(key)?.type !== 'tuple') return inline([key], language)
  const text = inline(key, language)
  return text === undefined ? undefined : `(${text}${key.length === 1 ? ',' : ''})`
}

function readMap(map: Map<unknown, unknown>, language: Language): Reading {
  const members = (from: number, to: number) =>
    [...map].slice(from, to).map(([key, value], at): Member => {
      const label = labelOf(key, language)
      return label === undefined ? [`entry ${from + at}`, { key, value }] : [label, value]
    })
  return { type: 'Map', text: counted(map.size, 'entry', 'entries'), size: map.size, members }
}

/** A key that could be taken for a number is in quotes. */
function readDict(dict: object): Reading {
  const entries = entriesOf(dict).map(
    ([key, value]): Member => [/^[-\d]/.test(key) ? JSON.stringify(key) : key, value],
  )
  return fields('dict', entries, counted(entries.length, 'entry', 'entries'))
}

function readPython(object: PythonObject): Reading {
  const { module, className, construction, args, state } = object
  const type = `${module}.${className}`
  const text = timeText(object) ?? String(object)
  if (text !== `[${type}]`) return { type, text }
  if (construction === 'reference') return { type, text: 'a class or function' }
  const [owner, name] = args
  // So some versions of Python pickle the member of an enum.
  if (
    type === 'builtins.getattr' &&
    typeof name === 'string' &&
    owner instanceof PythonObject &&
    owner.construction === 'reference'
  )
    return { type: `${owner.module}.${owner.className}`, text: shortened(`${owner.className}.${name}`) }
  const attributes =
    typeof state === 'object' && state !== null && Object.getPrototypeOf(state) === Object.prototype
  const parts = Object.entries(object).filter(
    ([name, part]) =>
      !['module', 'className', 'construction', attributes && 'state'].includes(name) &&
      part !== undefined &&
      !(Array.isArray(part) && part.length === 0),
  )
  const entries = [
    ...(attributes ? entriesOf(state) : []),
    ...parts.map(([name, part]): Member => [`(${name})`, part]),
  ]
  // An instance among the arguments may lead back to this one.
  const isPlainCall =
    entries.length === 1 && args.length > 0 && !args.some((one) => one instanceof PythonObject)
  const call = isPlainCall ? inline(args, 'python') : undefined
  return call === undefined ? fields(type, entries) : { type, text: `${className}(${call})` }
}

function readDate(date: Date): Reading {
  const text = datetimeText(date)
  if (text !== undefined) return { type: 'datetime.datetime', text }
  return { type: 'Date', text: Number.isNaN(date.getTime()) ? 'invalid' : date.toISOString() }
}

function readFloat(value: number): Reading {
  let text = Object.is(value, -0) ? '-0' : String(value)
  if (!Number.isFinite(value)) text = text.slice(0, value < 0 ? 4 : 3).toLowerCase()
  else if (Math.abs(value) >= 1e16) text = value.toExponential()
  else if (Number.isInteger(value)) text += '.0'
  return { type: 'float', text }
}

function readObject(value: object, language: Language): Reading {
  if (value instanceof Piece) return value
  if (value instanceof WholeFloat) return readFloat(value.value)
  if (value instanceof PythonObject) return readPython(value)
  if (Array.isArray(value)) return list('Array', value)
  if (types.isDate(value)) return readDate(value)
  if (types.isMap(value)) return readMap(value, language)
  if (types.isSet(value)) return list('Set', [...value])
  if (types.isRegExp(value)) return { type: 'RegExp', text: shortened(String(value)) }
  if (types.isBoxedPrimitive(value)) return read(value.valueOf(), language)
  const { name } = Object.getPrototypeOf(value)?.constructor ?? Object
  if (types.isArrayBuffer(value)) return readBytes(Buffer.from(value), name)
  if (types.isUint8Array(value) || types.isDataView(value))
    return readBytes(Buffer.from(value.buffer, value.byteOffset, value.byteLength), name)
  if (types.isTypedArray(value)) return list(name, value)
  if (!types.isNativeError(value))
    return language === 'python' ? readDict(value) : fields('Object', entriesOf(value))
  return fields(
    name,
    Object.getOwnPropertyNames(value).map((field) => [field, value[field as 'message']]),
    shortened(value.message),
  )
}

/** The decimal digits of a huge one take long to work out, and a value can name it many times. */
function readInteger(value: bigint): Reading {
  if (-HUGE < value && value < HUGE) return { type: 'bigint', text: shortened(String(value)) }
  const digits = Number((value.toString(32).length * Math.log10(32)).toPrecision(3))
  return {
    type: 'bigint',
    text: `a ${value < 0 ? 'negative ' : ''}number of about ${counted(digits, 'digit')}`,
  }
}

function readPrimitive(value: unknown, language: Language): Reading {
  if (typeof value === 'string') return readText(value)
  if (typeof value === 'bigint') return readInteger(value)
  const text = Object.is(value, -0) ? '-0' : shortened(String(value))
  if (language === 'javascript') return { type: value === null ? 'null' : typeof value, text }
  if (value === null) return { type: 'NoneType', text: 'None' }
  if (typeof value === 'boolean') return { type: 'bool', text: value ? 'True' : 'False' }
  if (typeof value !== 'number') return { type: typeof value, text }
  return Number.isSafeInteger(value) && text !== '-0' ? { type: 'int', text } : readFloat(value)
}

export function read(value: unknown, language: Language): Reading {
  const isObject = typeof value === 'object' && value !== null
  const reading = isObject ? readObject(value, language) : readPrimitive(value, language)
  const isContainer = isObject && reading.size !== undefined && !(value instanceof PythonObject)
  const own = isContainer ? originOf(value)?.type : undefined
  const implied = language === 'python' ? PYTHON_TYPES.get(reading.type) : undefined
  return { ...reading, type: own ?? implied ?? reading.type }
}
