import { fault } from '../../errors.ts'
import { isAscii } from '../../kv/ascii.ts'
import { type Construction, type MappingOrigin, originFor, PythonObject, remember } from '../python.ts'
import { onceEach } from '../repeats.ts'
import { assign, depthWithin, MAX_DEPTH, tooDeep } from '../trail.ts'
import { readDatetime } from './datetime.ts'
import type { Dialect } from './dialects.ts'
import {
  type Form,
  type Forms,
  forgetValue,
  note,
  noteItems,
  noteTwin,
  type Part,
  Typed,
  typed,
} from './forms.ts'
import { type Call, type Collection, is, malformed, type Node, parsePickle } from './parser.ts'
import { legacyDecoder } from './text.ts'

type Compound = Extract<Node, object>

/** A pickle can name one list as the contents of many sets. This bounds the work to a multiple of its size. */
const WORK_PER_BYTE = 16

const MAKERS_OF_BYTES = ['_codecs.encode', 'builtins.bytes', 'builtins.bytearray']

function nameOf(callee: Node | undefined): [module: string, name: string] {
  if (is(callee, 'global')) return [callee.module, callee.name]
  // Below protocol 4, and for methods always, `Owner.name` is pickled as `getattr(Owner, 'name')`.
  const [owner, name] =
    is(callee, 'call') && is(callee.callee, 'global') && callee.callee.name === 'getattr' ? callee.args : []
  return is(owner, 'global') && typeof name === 'string' ? [owner.module, `${owner.name}.${name}`] : ['', '']
}

/** Undoes the helpers of `copyreg` that older protocols use in place of an instruction. */
function unwrap(call: Call): Call {
  const [module, helper] = nameOf(call.callee)
  const [callee, second, third] = call.args
  if (module !== 'copyreg' || call.construction !== 'call' || callee === undefined) return call
  if (helper === '_reconstructor')
    return { ...call, construction: 'reconstruct', callee, args: call.args.slice(1) }
  if (helper === '__newobj__') return { ...call, construction: 'new', callee, args: call.args.slice(1) }
  if (helper !== '__newobj_ex__' || !is(second, 'tuple') || third === undefined) return call
  return { ...call, construction: 'new', callee, args: second.items, kwargs: third }
}

function instanceOf(callee: Node, construction: Construction): PythonObject {
  const object = new PythonObject(...nameOf(callee), construction)
  const python2 = is(callee, 'global') && callee.python2
  return python2 ? remember(object, { type: 'instance', python2 }) : object
}

/** Turns the parser's graph into JavaScript values. Each is registered before its contents, for cycles. */
class Builder {
  readonly #built = new Map<Compound, unknown>()
  readonly #decodeLegacy: (bytes: Buffer) => string | undefined
  readonly #hasStr: boolean
  /** The kinds of text met so far, in a pickle that has a `str`. */
  readonly #texts = { str: false, wideStr: false, wideUnicode: false }
  readonly #isAscii = onceEach(isAscii)
  #work: number
  #maxDepth = MAX_DEPTH

  constructor(size: number, encoding: string, hasStr: boolean) {
    this.#hasStr = hasStr
    this.#work = size * WORK_PER_BYTE
    this.#decodeLegacy = legacyDecoder(encoding)
  }

  get str(): Dialect['str'] {
    const { str, wideStr, wideUnicode } = this.#texts
    return wideStr && !wideUnicode ? 'all' : str ? 'ascii' : 'none'
  }

  /** `depth` counts as the encoders do, so that whatever can be read can also be stored and exported. */
  build(node: Node | undefined, depth: number): unknown {
    this.#spend(1)
    if (depth > this.#maxDepth) throw tooDeep(this.#maxDepth)
    if (typeof node !== 'object' || node === null) return node
    if (this.#built.has(node)) return this.#built.get(node)
    switch (node.kind) {
      case 'float':
        return node.value
      case 'str':
        return this.#keep(node, this.#str(node.data))
      case 'bytes':
      case 'bytearray':
        return this.#bytes(node, node.kind, node.data)
      case 'list':
        return this.#fill(this.#keepContainer(node, []), node.items, depth)
      case 'tuple':
        return this.#fill(this.#keep(node, remember([], { type: 'tuple' })), node.items, depth)
      case 'set':
      case 'frozenset':
        return this.#set(node, node.kind, node.items, depth)
      case 'dict':
        return this.#mapping(node, { type: 'dict' }, node.items, depth)
      case 'global':
        return this.#keep(node, instanceOf(node, 'reference'))
      case 'call':
        return this.#familiar(node, depth) ?? this.#inert(node, depth)
    }
  }

  #spend(work: number): void {
    this.#work -= work
    if (this.#work < 0) throw fault('TOO_LARGE', 'The pickle unfolds to far more than its own size.')
  }

  #keep<T>(node: Compound, value: T): T {
    this.#built.set(node, value)
    return value
  }

  #keepContainer<T extends object>(node: Collection | Call, container: T): T {
    if (node.shared) originFor(container).shared = true
    return this.#keep(node, container)
  }

  #str(data: Buffer): string | Uint8Array {
    const text = this.#decodeLegacy(data)
    if (text === undefined) return new Uint8Array(data)
    this.#texts.str = true
    this.#texts.wideStr ||= !isAscii(text)
    return text
  }

  /** The Python type of a member, if the member's value does not tell it. */
  #formOf(node: Node | undefined, value: unknown): Form | undefined {
    if (is(node, 'float')) return 'float'
    if (!this.#hasStr || typeof value !== 'string') return undefined
    if (is(node, 'str')) return node.data
    this.#texts.wideUnicode ||= !this.#isAscii(value)
    return 'unicode'
  }

  #note(container: object, part: Part, place: unknown, node: Node | undefined, value: unknown): void {
    const form = this.#formOf(node, value)
    if (form) note(container, part, place, value, form)
  }

  /** To Python 2, a `str` beyond ASCII never equals a `unicode`, so one container may have both as keys. */
  #noteKey(container: object, node: Node | undefined, key: unknown): void {
    const earlier =
      this.#hasStr && typeof key === 'string' && !this.#isAscii(key) && typed(container, 'keys', key, key)
    if (earlier instanceof Typed && (earlier.form === 'unicode') === is(node, 'str')) {
      const value = container instanceof Map ? container.get(key) : Reflect.get(container, key as string)
      noteTwin(container, [earlier, typed(container, 'values', key, value)])
      forgetValue(container, key)
    }
    this.#note(container, 'keys', key, node, key)
  }

  #fill(list: unknown[], items: Node[], depth: number): unknown[] {
    const forms: Forms = []
    for (const item of items) {
      const value = this.build(item, depth + 1)
      const form = this.#formOf(item, value)
      if (form) forms[list.length] = form
      list.push(value)
    }
    noteItems(list, forms)
    return list
  }

  #bytes(node: Compound, type: string, data: Buffer): Uint8Array {
    this.#spend(data.length)
    const bytes = this.#keep(node, new Uint8Array(data))
    return type === 'bytearray' ? remember(bytes, { type }) : bytes
  }

  #set(node: Collection | Call, type: string, items: Node[], depth: number): Set<unknown> {
    const set = this.#keepContainer(node, type === 'frozenset' ? remember(new Set(), { type }) : new Set())
    for (const item of items) {
      const member = this.build(item, depth + 1)
      this.#noteKey(set, item, member)
      set.add(member)
    }
    return set
  }

  #mapping(node: Collection | Call, origin: MappingOrigin, pairs: Node[], depth: number): object {
    const keys = pairs.filter((_item, index) => index % 2 === 0)
    const textual = keys.every((key) => typeof (is(key, 'str') ? this.build(key, depth) : key) === 'string')
    const mapping = textual ? {} : new Map()
    this.#keepContainer(node, origin.type === 'dict' ? mapping : remember(mapping, origin))
    const keysInOrder = new Set<string>()
    for (let at = 0; at < pairs.length; at += 2) {
      const key = this.build(pairs[at], depth + 1)
      const value = this.build(pairs[at + 1], depth + 1)
      this.#noteKey(mapping, pairs[at], key)
      this.#note(mapping, 'values', key, pairs[at + 1], value)
      if (mapping instanceof Map) mapping.set(key, value)
      else assign(mapping, key as string, value)
      if (textual) keysInOrder.add(key as string)
    }
    const order = [...keysInOrder]
    if (textual && Object.keys(mapping).some((key, index) => key !== order[index]))
      Object.assign(originFor(mapping), { order })
    return mapping
  }

  /** The bytes that a node spells, in whichever way its protocol spells them. */
  #dataOf(node: Node | undefined): Buffer | undefined {
    if (is(node, 'bytes', 'str')) return node.data
    if (!is(node, 'call')) return undefined
    const [module, name] = nameOf(node.callee)
    if (!MAKERS_OF_BYTES.includes(`${module}.${name}`)) return undefined
    const [source, encoding] = node.args
    if (source === undefined) return Buffer.alloc(0)
    const latin1 = /^latin-?1$/.test(
      is(encoding, 'str')
        ? encoding.data.toString('latin1', 0, 8)
        : typeof encoding === 'string'
          ? encoding
          : '',
    )
    if (typeof source === 'string') {
      if (!latin1) return undefined
      if (!/[\u0100-\uffff]/.test(source)) return Buffer.from(source, 'latin1')
      this.#spend(source.length)
      return undefined
    }
    const direct =
      is(source, 'bytes', 'str') ||
      (is(source, 'call') && nameOf(source.callee)[1] === 'encode' && typeof source.args[0] === 'string')
    return direct && encoding === undefined ? this.#dataOf(source) : undefined
  }

  /** The calls by which Python pickles the types that have a JavaScript form. */
  #familiar(call: Call, depth: number): object | undefined {
    if (call.construction !== 'call' || call.state !== undefined || call.items || call.args.length > 2)
      return undefined
    const [module, name] = nameOf(call.callee)
    const [first, second] = call.args
    const pairs = call.pairs ?? []
    switch (`${module}.${name}`) {
      case 'builtins.set':
      case 'builtins.frozenset':
        return first === undefined || is(first, 'list', 'tuple')
          ? this.#set(call, name, first?.items ?? [], depth)
          : undefined
      case '_codecs.encode':
      case 'builtins.bytes':
      case 'builtins.bytearray': {
        const data = this.#dataOf(call)
        return data && this.#bytes(call, name, data)
      }
      case 'datetime.datetime': {
        const fields = this.#dataOf(first)
        this.#spend(fields?.length ?? 0)
        const origin = fields && readDatetime(fields, this.build(second, depth + 1))
        return origin && this.#keep(call, remember(new Date(origin.time), origin))
      }
      case 'collections.Counter':
        if (first === undefined) return this.#mapping(call, { type: 'Counter' }, pairs, depth)
        return is(first, 'dict')
          ? this.#mapping(call, { type: 'Counter' }, first.items.concat(pairs), depth)
          : undefined
      case 'collections.defaultdict': {
        const factory = first === undefined ? null : this.build(first, depth + 1)
        return second === undefined
          ? this.#mapping(call, { type: 'defaultdict', factory }, pairs, depth)
          : undefined
      }
      case 'collections.OrderedDict': {
        // Python 2 passes the items as a list of pairs.
        const given = first === undefined ? [] : is(first, 'list') ? first.items : [null]
        const flat = given.flatMap((pair) =>
          is(pair, 'list', 'tuple') && pair.items.length === 2 ? pair.items : [],
        )
        this.#spend(given.length)
        return flat.length === 2 * given.length
          ? this.#mapping(call, { type: 'OrderedDict' }, flat.concat(pairs), depth)
          : undefined
      }
      default:
        return undefined
    }
  }

  #inert(node: Call, depth: number): PythonObject {
    const call = unwrap(node)
    if (!is(call.callee, 'global', 'call')) malformed('calls something that is no class')
    const object = this.#keep(node, instanceOf(call.callee, call.construction))
    const outer = this.#maxDepth
    this.#maxDepth = depthWithin(outer, { entries: call.pairs })
    if (!is(call.callee, 'global')) object.factory = this.build(call.callee, depth + 1)
    // Python 2 gives the bytes of a date or a time as a `str`, which may happen to be valid text.
    const [first, ...rest] = call.args
    const packed = object.module === 'datetime' && is(first, 'str')
    this.#fill(object.args, packed ? [{ kind: 'bytes', data: first.data }, ...rest] : call.args, depth + 1)
    for (const field of ['kwargs', 'state', 'stateSetter'] as const) {
      if (call[field] === undefined) continue
      object[field] = this.build(call[field], depth + 1)
      this.#note(object, 'values', field, call[field], object[field])
    }
    if (call.items) object.items = this.#fill([], call.items, depth + 1)
    if (call.pairs) {
      object.entries = []
      for (let at = 0; at < call.pairs.length; at += 2)
        object.entries.push(this.#fill([], call.pairs.slice(at, at + 2), depth + 2) as [unknown, unknown])
    }
    this.#maxDepth = outer
    return object
  }
}

/** Never runs code: a class is a name here, and a call is a description. */
export function unpickle(input: Buffer, encoding: string): { value: unknown; dialect: Dialect } {
  const { root, protocol, hasStr, hasPython3Zone } = parsePickle(input)
  const builder = new Builder(input.length, encoding, hasStr)
  const value = builder.build(root, 0)
  const dialect: Dialect = { oldProtocol: protocol < 3, python2: hasStr && !hasPython3Zone, str: builder.str }
  if (is(root, 'float')) dialect.float = root.value
  return { value, dialect }
}
