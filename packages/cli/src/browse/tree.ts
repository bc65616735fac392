import { types } from 'node:util'
import { PythonObject } from '@shelvedb/core'

/** By a node's path, how many of its members to show. A path is the places of the members that lead to it. */
export type Folds = Record<string, number>

/** A value as the page shows it. Only the members of open nodes are there, so its size does not depend on the value's. */
export interface Node {
  path: string
  label: string | undefined
  type: string
  text: string
  /** How many members it has, if it can be opened. */
  size?: number
  members?: Node[]
}

type Member = [label: string, value: unknown]

interface Reading {
  type: string
  text: string
  size?: number
  members?(): Iterable<Member>
}

const STEP = 100
/** Nodes open by themselves down to this depth, until this many members are shown. */
const OPEN_DEPTH = 3
const OPEN_MEMBERS = 300
const SHORT_TEXT = 200
const TEXT_PIECE = 1000
const ROW_BYTES = 16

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
const shortened = (text: string, length = SHORT_TEXT) =>
  text.length > length ? `${text.slice(0, length).toWellFormed()}…` : text

function pieces(
  type: Piece['type'],
  length: number,
  each: number,
  cut: (start: number) => string,
): Pick<Reading, 'size' | 'members'> {
  return {
    size: Math.ceil(length / each),
    *members() {
      for (let start = 0; start < length; start += each) yield [String(start), new Piece(type, cut(start))]
    },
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

function list(type: string, size: number, items: Iterable<unknown>): Reading {
  function* members(): Generator<Member> {
    let at = 0
    for (const item of items) yield [String(at++), item]
  }
  return { type, text: counted(size, 'item'), size, members }
}

function fields(type: string, entries: Member[], text = counted(entries.length, 'field')): Reading {
  return { type, text, size: entries.length, members: () => entries }
}

function readMap(map: Map<unknown, unknown>): Reading {
  function* members(): Generator<Member> {
    let at = 0
    for (const [key, value] of map) {
      const { text, size } = read(key)
      yield size === undefined ? [text, value] : [`entry ${at}`, { key, value }]
      at++
    }
  }
  return { type: 'Map', text: counted(map.size, 'entry', 'entries'), size: map.size, members }
}

function readPython(object: PythonObject): Reading {
  const type = `${object.module}.${object.className}`
  const text = String(object)
  if (text !== `[${type}]`) return { type, text }
  const { state } = object
  const attributes =
    typeof state === 'object' && state !== null && Object.getPrototypeOf(state) === Object.prototype
  const parts = Object.entries(object).filter(
    ([name, part]) =>
      !['module', 'className', 'construction', attributes && 'state'].includes(name) &&
      part !== undefined &&
      !(Array.isArray(part) && part.length === 0),
  )
  const entries = [
    ...(attributes ? Object.entries(state) : []),
    ...parts.map(([name, part]): Member => [`(${name})`, part]),
  ]
  return fields(type, entries, object.construction === 'reference' ? 'a class or function' : undefined)
}

function readObject(value: object): Reading {
  if (value instanceof Piece) return value
  if (value instanceof PythonObject) return readPython(value)
  if (Array.isArray(value)) return list('Array', value.length, value)
  if (types.isDate(value))
    return { type: 'Date', text: Number.isNaN(value.getTime()) ? 'invalid' : value.toISOString() }
  if (types.isMap(value)) return readMap(value)
  if (types.isSet(value)) return list('Set', value.size, value)
  if (types.isRegExp(value)) return { type: 'RegExp', text: shortened(String(value)) }
  if (types.isBoxedPrimitive(value)) return read(value.valueOf())
  const { name } = Object.getPrototypeOf(value)?.constructor ?? Object
  if (types.isArrayBuffer(value)) return readBytes(Buffer.from(value), name)
  if (types.isUint8Array(value) || types.isDataView(value))
    return readBytes(Buffer.from(value.buffer, value.byteOffset, value.byteLength), name)
  if (types.isTypedArray(value)) return list(name, value.length, value)
  if (!types.isNativeError(value)) return fields('Object', Object.entries(value))
  return fields(
    name,
    Object.getOwnPropertyNames(value).map((field) => [field, value[field as 'message']]),
    shortened(value.message),
  )
}

function read(value: unknown): Reading {
  if (typeof value === 'string') return readText(value)
  if (typeof value === 'object' && value !== null) return readObject(value)
  return {
    type: value === null ? 'null' : typeof value,
    text: Object.is(value, -0) ? '-0' : shortened(String(value)),
  }
}

/** A value in one short line. */
export function summaryOf(value: unknown): string {
  return read(value).text
}

export function treeOf(root: unknown, folds: Folds): Node {
  let room = OPEN_MEMBERS
  const build = (label: string | undefined, value: unknown, path: string, ancestors: unknown[]): Node => {
    const { type, text, size, members } = read(value)
    const node: Node = { path, label: label === undefined ? label : shortened(label), type, text }
    if (ancestors.includes(value)) return { ...node, text: 'circular: it is also above' }
    if (!size || !members) return node
    const opensItself =
      ancestors.length === 0 ||
      (ancestors.length < OPEN_DEPTH && size <= Math.min(room, 20) && typeof value !== 'string')
    if (opensItself) room -= Math.min(size, STEP)
    const shown = folds[path] ?? (opensItself ? STEP : 0)
    if (!(shown > 0)) return { ...node, size }
    const built: Node[] = []
    for (const [name, member] of members()) {
      if (built.length >= shown) break
      built.push(build(name, member, `${path}/${built.length}`, [...ancestors, value]))
    }
    return { ...node, size, members: built }
  }
  return build(undefined, root, '', [])
}
