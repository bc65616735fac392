import { fault } from '../../errors.ts'
import type { Construction } from '../python.ts'
import { type Name, sameName, toPython2, toPython3 } from './names.ts'
import { Op } from './opcodes.ts'
import { decodeText, unescapeText, unquoteBytes } from './text.ts'

// A pickle is a program for a stack machine. Here it builds a graph that only describes each call.

export type Node = null | boolean | number | bigint | string | WholeFloat | Bytes | Collection | Global | Call

export interface Pickle {
  root: Node
  /** 0 stands for protocol 1 as well, as neither names itself. */
  protocol: number
  /** Whether it has any of Python 2's `str`. */
  hasStr: boolean
  /** Whether it names a class of time zone that Python 2 lacks. */
  hasPython3Zone: boolean
}

/** A float that JavaScript cannot tell from an int. */
export interface WholeFloat {
  kind: 'float'
  value: number
}

export interface Bytes {
  /** `str` is Python 2's. */
  kind: 'bytes' | 'bytearray' | 'str'
  data: Buffer
}

export interface Collection {
  kind: 'list' | 'tuple' | 'set' | 'frozenset' | 'dict'
  /** For a dict, keys and values in turn. */
  items: Node[]
  /** Whether it was given to a call whose result was dropped. */
  shared?: true
}

export interface Global {
  kind: 'global'
  module: string
  name: string
  /** The name in the pickle, if that cannot be worked out from this one. */
  python2?: Name
}

export interface Call {
  kind: 'call'
  construction: Construction
  callee: Node
  args: Node[]
  kwargs?: Node
  state?: Node
  stateSetter?: Node
  items?: Node[]
  pairs?: Node[]
  /** As for a collection: sets and most mappings are calls. */
  shared?: true
}

export function is<K extends Extract<Node, object>['kind']>(
  node: Node | undefined,
  ...kinds: K[]
): node is Extract<Node, object> & { kind: K } {
  return typeof node === 'object' && node !== null && kinds.includes(node.kind as K)
}

export function malformed(what: string): never {
  throw new SyntaxError(`The pickle ${what}`)
}

const MAX_PROTOCOL = 5
const CALLS = new Set<number>([Op.REDUCE, Op.NEWOBJ, Op.NEWOBJ_EX, Op.INST, Op.OBJ])

function narrow(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value
}

function parseInteger(line: string): number | bigint {
  return /^[-+]?\d+L?$/.test(line)
    ? narrow(BigInt(line.replace('L', '')))
    : malformed('has a garbled integer')
}

function parseFloating(line: string): number {
  const number = Number(line.replace('inf', 'Infinity'))
  return line.endsWith('nan') || (line.trim() !== '' && !Number.isNaN(number))
    ? number
    : malformed('has a garbled float')
}

function float(value: number): Node {
  return Number.isSafeInteger(value) && !Object.is(value, -0) ? { kind: 'float', value } : value
}

/**
 * A cycle through a call's arguments makes Python repeat the call, and drop all results but one. Containers that it
 * made for a dropped call go with it, so any of them that is still in use has a life of its own.
 */
function markShared(args: Node[]): void {
  for (const argument of args) {
    if (!is(argument, 'list', 'dict', 'set', 'call') || argument.shared) continue
    argument.shared = true
    if (is(argument, 'call')) continue
    for (const item of argument.items) if (is(item, 'list') && item.items.length === 2) item.shared = true
  }
}

function twosComplement(bytes: Buffer): number | bigint {
  return narrow(BigInt.asIntN(bytes.length * 8, BigInt(`0x0${Buffer.from(bytes).reverse().toString('hex')}`)))
}

class Parser {
  readonly #input: Buffer
  readonly #stack: Node[] = []
  readonly #marks: number[] = []
  readonly #memo = new Map<number, Node>()
  /** The arguments of dropped calls, of which many can have the same. */
  readonly #dropped = new Set<Node[]>()
  #at = 0
  #protocol = 0
  #hasStr = false
  #hasPython3Zone = false
  /** Whether the last instruction made a call, which is therefore not in the memo. */
  #justCalled = false

  constructor(input: Buffer) {
    this.#input = input
  }

  parse(): Pickle {
    for (let op = this.#uint(1); op !== Op.STOP; op = this.#uint(1)) {
      const node = this.#produce(op)
      if (node === undefined) this.#perform(op)
      else this.#stack.push(node)
      this.#justCalled = CALLS.has(op)
    }
    return {
      root: this.#pop(),
      protocol: this.#protocol,
      hasStr: this.#hasStr,
      hasPython3Zone: this.#hasPython3Zone,
    }
  }

  /** The instructions that push something new. */
  #produce(op: number): Node | undefined {
    // biome-ignore format: a table, one instruction to a line
    switch (op) {
      case Op.NONE: return null
      case Op.NEWTRUE: return true
      case Op.NEWFALSE: return false
      case Op.INT: return this.#intOrBool()
      case Op.LONG: return parseInteger(this.#line())
      case Op.BININT: return this.#uint(4) | 0
      case Op.BININT1: return this.#uint(1)
      case Op.BININT2: return this.#uint(2)
      case Op.LONG1: return twosComplement(this.#sized(1))
      case Op.LONG4: return twosComplement(this.#sized(4))
      case Op.FLOAT: return float(parseFloating(this.#line()))
      case Op.BINFLOAT: return float(this.#input.readDoubleBE(this.#skip(8)))
      case Op.UNICODE: return unescapeText(this.#line())
      case Op.SHORT_BINUNICODE: return decodeText(this.#sized(1))
      case Op.BINUNICODE: return decodeText(this.#sized(4))
      case Op.BINUNICODE8: return decodeText(this.#sized(8))
      case Op.STRING: return this.#str(unquoteBytes(this.#line()))
      case Op.SHORT_BINSTRING: return this.#str(this.#sized(1))
      case Op.BINSTRING: return this.#str(this.#sized(4))
      case Op.SHORT_BINBYTES: return { kind: 'bytes', data: this.#sized(1) }
      case Op.BINBYTES: return { kind: 'bytes', data: this.#sized(4) }
      case Op.BINBYTES8: return { kind: 'bytes', data: this.#sized(8) }
      case Op.BYTEARRAY8: return { kind: 'bytearray', data: this.#sized(8) }
      case Op.EMPTY_LIST: return { kind: 'list', items: [] }
      case Op.EMPTY_TUPLE: return { kind: 'tuple', items: [] }
      case Op.EMPTY_DICT: return { kind: 'dict', items: [] }
      case Op.EMPTY_SET: return { kind: 'set', items: [] }
      case Op.LIST: return { kind: 'list', items: this.#marked() }
      case Op.TUPLE: return { kind: 'tuple', items: this.#marked() }
      case Op.FROZENSET: return { kind: 'frozenset', items: this.#marked() }
      case Op.DICT: return { kind: 'dict', items: this.#pairs(this.#marked()) }
      case Op.TUPLE1: case Op.TUPLE2: case Op.TUPLE3: return { kind: 'tuple', items: this.#take(op - Op.TUPLE1 + 1) }
      case Op.DUP: return this.#top()
      case Op.GET: return this.#recall(Number(parseInteger(this.#line())))
      case Op.BINGET: return this.#recall(this.#uint(1))
      case Op.LONG_BINGET: return this.#recall(this.#uint(4))
      case Op.GLOBAL: return this.#global([this.#line('utf8'), this.#line('utf8')])
      case Op.STACK_GLOBAL: return this.#global(this.#take(2))
      case Op.REDUCE: return this.#call('call', this.#take(2))
      case Op.NEWOBJ: return this.#call('new', this.#take(2))
      case Op.NEWOBJ_EX: return this.#call('new', this.#take(3))
      case Op.INST: return this.#instance([this.#global([this.#line('utf8'), this.#line('utf8')]), ...this.#marked()])
      case Op.OBJ: return this.#instance(this.#marked())
      default: return undefined
    }
  }

  /** The instructions that change what is there. */
  #perform(op: number): unknown {
    // biome-ignore format: a table, one instruction to a line
    switch (op) {
      case Op.PROTO: return this.#useProtocol(this.#uint(1))
      case Op.FRAME: return this.#frame()
      case Op.MARK: return this.#marks.push(this.#stack.length)
      case Op.POP: return this.#discard()
      case Op.POP_MARK: return this.#marked()
      case Op.PUT: return this.#memo.set(Number(parseInteger(this.#line())), this.#top())
      case Op.BINPUT: return this.#memo.set(this.#uint(1), this.#top())
      case Op.LONG_BINPUT: return this.#memo.set(this.#uint(4), this.#top())
      case Op.MEMOIZE: return this.#memo.set(this.#memo.size, this.#top())
      case Op.APPEND: return this.#add('list', this.#take(1))
      case Op.APPENDS: return this.#add('list', this.#marked())
      case Op.SETITEM: return this.#add('dict', this.#take(2))
      case Op.SETITEMS: return this.#add('dict', this.#pairs(this.#marked()))
      case Op.ADDITEMS: return this.#add('set', this.#marked())
      case Op.BUILD: return this.#build(this.#pop())
      case Op.EXT1: case Op.EXT2: case Op.EXT4: case Op.PERSID: case Op.BINPERSID: case Op.NEXT_BUFFER: case Op.READONLY_BUFFER:
        throw fault('UNSUPPORTED', 'The pickle refers to data that only the program that wrote it has.')
      default: return malformed(`has the unknown instruction ${op} at byte ${this.#at - 1}`)
    }
  }

  /** Gives where the skipped bytes start. Every length is checked here, before anything is allocated. */
  #skip(length: number): number {
    if (length > this.#input.length - this.#at) malformed('is cut off')
    this.#at += length
    return this.#at - length
  }

  #uint(width: number): number {
    return width === 8
      ? this.#uint(4) + this.#uint(4) * 2 ** 32
      : this.#input.readUIntLE(this.#skip(width), width)
  }

  #sized(width: number): Buffer {
    return this.#input.subarray(this.#skip(this.#uint(width)), this.#at)
  }

  #line(encoding: 'latin1' | 'utf8' = 'latin1'): string {
    const end = this.#input.indexOf(0x0a, this.#at)
    if (end < 0) malformed('is cut off')
    return this.#input.toString(encoding, this.#skip(end + 1 - this.#at), end)
  }

  #str(data: Buffer): Bytes {
    this.#hasStr = true
    return { kind: 'str', data }
  }

  #intOrBool(): Node {
    const line = this.#line()
    return line === '00' || line === '01' ? line === '01' : parseInteger(line)
  }

  #useProtocol(protocol: number): void {
    if (protocol > MAX_PROTOCOL)
      throw fault('UNSUPPORTED', `Pickle protocol ${protocol} is newer than this release reads.`)
    this.#protocol = protocol
  }

  #frame(): void {
    this.#at = this.#skip(this.#uint(8))
  }

  #take(count: number): Node[] {
    if (this.#stack.length - count < (this.#marks.at(-1) ?? 0)) malformed('uses a value that it has not made')
    return this.#stack.splice(-count)
  }

  #pop(): Node {
    return this.#take(1)[0] as Node
  }

  #top(): Node {
    if (this.#stack.length <= (this.#marks.at(-1) ?? 0)) malformed('uses a value that it has not made')
    return this.#stack.at(-1) as Node
  }

  #marked(): Node[] {
    return this.#stack.splice(this.#marks.pop() ?? malformed('closes a group that it has not opened'))
  }

  #pairs(items: Node[]): Node[] {
    return items.length % 2 ? malformed('has a key without a value') : items
  }

  #recall(index: number): Node {
    const node = this.#memo.get(index)
    return node === undefined ? malformed('refers to a value that it has not made') : node
  }

  #discard(): void {
    if (this.#marks.at(-1) === this.#stack.length) {
      this.#marks.pop()
      return
    }
    const dropped = this.#pop()
    // A cycle through a tuple drops the tuple's items, but those live on in the memo.
    if (!this.#justCalled || !is(dropped, 'call')) return
    // A call made for its effect on the object beneath it is that object's own way to set its state.
    const target = this.#stack.at(-1)
    if (is(target, 'call') && dropped.args.length === 2 && dropped.args[0] === target) {
      target.stateSetter = dropped.callee
      target.state = dropped.args[1] as Node
    } else if (!this.#dropped.has(dropped.args)) {
      this.#dropped.add(dropped.args)
      markShared(dropped.args)
    }
  }

  #global([module, name]: Node[]): Global {
    if (typeof module !== 'string' || typeof name !== 'string') malformed('has a class without a name')
    this.#hasPython3Zone ||= module === 'zoneinfo' || (module === 'datetime' && name === 'timezone')
    if (this.#protocol >= 3) return { kind: 'global', module, name }
    const current = toPython3(module, name)
    const global: Global = { kind: 'global', module: current[0], name: current[1] }
    if (!sameName(toPython2(...current), [module, name])) global.python2 = [module, name]
    return global
  }

  #call(construction: Construction, [callee = null, args, kwargs]: Node[]): Call {
    if (!is(args, 'tuple')) malformed('has a call whose arguments are no tuple')
    return { kind: 'call', construction, callee, args: args.items, ...(kwargs !== undefined && { kwargs }) }
  }

  #instance([callee = null, ...args]: Node[]): Call {
    return { kind: 'call', construction: 'instance', callee, args }
  }

  #add(kind: 'list' | 'dict' | 'set', items: Node[]): void {
    const target = this.#top()
    let list: Node[]
    if (is(target, kind)) list = target.items
    else if (is(target, 'call') && kind === 'list') list = target.items ??= []
    else if (is(target, 'call') && kind === 'dict') list = target.pairs ??= []
    else malformed(`adds to something that is no ${kind}`)
    for (const item of items) list.push(item)
  }

  #build(state: Node): void {
    const target = this.#top()
    if (!is(target, 'call')) malformed('sets the state of something that has none')
    target.state = state
  }
}

export function parsePickle(input: Buffer): Pickle {
  return new Parser(input).parse()
}
