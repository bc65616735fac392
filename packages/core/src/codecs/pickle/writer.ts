import { types } from 'node:util'
import { isAscii } from '../../kv/ascii.ts'
import { hasHoles } from '../holes.ts'
import {
  type InstanceOrigin,
  type MappingOrigin,
  origins,
  PythonObject,
  refuseStrayProperty,
  remember,
} from '../python.ts'
import { onceEach } from '../repeats.ts'
import { depthWithin, Trail } from '../trail.ts'
import { Cycles } from './cycles.ts'
import { hasFold, unfolded, utcZone, writeDatetime } from './datetime.ts'
import type { Dialect } from './dialects.ts'
import { inherit, isWhole, type Twin, Typed, twinsOf, typed, typedItems } from './forms.ts'
import { isMapping, pairsOf } from './mappings.ts'
import { sameName, toPython2, toPython3 } from './names.ts'
import { Op } from './opcodes.ts'
import { Output } from './output.ts'
import { encodeLegacy } from './text.ts'

const NO_FORM = 'which has no form in Python'
const UNHASHABLE = 'which Python cannot use as a key or in a set'

const DEFAULT_PROTOCOL = 4
/** The highest that Python 2 reads. */
const PYTHON2_PROTOCOL = 2

export interface Pickling {
  /** Undefined if the user has not chosen one. */
  protocol: number | undefined
  /** Of Python 2's `str`. */
  encoding: string
  maxValueSize: number
}

/** A dict's key or a set's member must be hashable in Python, so there an array is a tuple and a Set a frozenset. */
type Role = 'key' | 'value'

class Pickler {
  /** Whether the value had something that only a later protocol says exactly. */
  outgrown = false
  readonly #protocol: number
  /** The bytes of a text that is to be Python 2's `str`. */
  readonly #asStr: ((text: string) => Buffer | undefined) | undefined
  /** Python 2 has no class for UTC, so a new Date must be naive for it. */
  readonly #forPython2: boolean
  /** Keeps a `str` in a pickle from Python 2 that has only bytes, so that the next reader can tell where it is from. */
  readonly #latin1: unknown
  readonly #trail: Trail
  readonly #out: Output
  readonly #cycles = new Cycles()
  /** An array or a Set is pickled as another type where it must be hashable, so each use has its memo. */
  readonly #memo = new Map<unknown, number>()
  readonly #frozenMemo = new Map<unknown, number>()
  readonly #strMemo = new Map<unknown, number>()

  constructor({ protocol, encoding, maxValueSize }: Pickling, dialect: Dialect | undefined) {
    this.#protocol = protocol ?? (dialect?.oldProtocol ? PYTHON2_PROTOCOL : DEFAULT_PROTOCOL)
    const str = dialect && this.#protocol <= PYTHON2_PROTOCOL ? dialect.str : 'none'
    if (str !== 'none')
      this.#asStr = onceEach((text) =>
        str === 'all' || isAscii(text) ? encodeLegacy(text, encoding) : undefined,
      )
    this.#forPython2 =
      this.#protocol <= PYTHON2_PROTOCOL && (protocol !== undefined || dialect?.python2 === true)
    this.#latin1 = dialect?.python2 ? new Typed('latin1', Buffer.from('latin1')) : 'latin1'
    this.#trail = new Trail(maxValueSize)
    this.#out = new Output(this.#protocol, this.#trail)
  }

  dump(value: unknown): Buffer {
    this.#save(value, 'value')
    return this.#out.finish()
  }

  #at(step: string | number, value: unknown, role: Role = 'value'): void {
    this.#trail.enter(step)
    this.#save(value, role)
    this.#trail.leave()
  }

  #save(value: unknown, role: Role): void {
    const out = this.#out
    if (value === null) out.op(Op.NONE)
    else if (typeof value === 'boolean') out.boolean(value)
    else if (typeof value === 'bigint') out.integer(value)
    else if (typeof value === 'number') isWhole(value) ? out.integer(value) : out.float(value)
    else if (typeof value === 'string') this.#text(value)
    else if (value instanceof Typed) this.#typed(value)
    else if (typeof value === 'object') this.#object(value, role)
    else throw this.#trail.refuse(value, `${NO_FORM}${value === undefined ? '. Use null' : ''}`)
  }

  #typed({ value, form }: Typed): void {
    if (typeof value !== 'string') this.#out.float(value as number)
    else if (Buffer.isBuffer(form) && this.#protocol <= PYTHON2_PROTOCOL) this.#legacyText(value, form)
    else this.#unicode(value)
  }

  #text(value: string): void {
    const bytes = this.#asStr?.(value)
    if (bytes) this.#legacyText(value, bytes)
    else this.#unicode(value)
  }

  #legacyText(value: string, bytes: Buffer): void {
    if (this.#recall(value, this.#strMemo)) return
    this.#out.str(bytes)
    if (value.length > 2) this.#memoize(value, this.#strMemo)
  }

  #unicode(value: string): void {
    if (this.#recall(value, this.#memo)) return
    this.#out.text(value)
    if (value.length > 2) this.#memoize(value, this.#memo)
  }

  #object(value: object, role: Role): void {
    const origin = origins.get(value)
    const hashable = role === 'key'
    const frozen = hashable || origin?.type === 'tuple' || origin?.type === 'frozenset'
    const collection = Array.isArray(value) || types.isSet(value)
    const mapping = isMapping(value)
    if (hashable && (mapping || origin?.type === 'bytearray')) throw this.#trail.refuse(value, UNHASHABLE)
    const memo = collection && frozen ? this.#frozenMemo : this.#memo
    if (this.#recall(value, memo)) return
    if (Array.isArray(value) && !frozen) this.#list(value)
    else if (types.isSet(value) && !frozen && this.#protocol >= 4) this.#growingSet(value)
    else if (mapping) this.#mapping(value, origin as MappingOrigin | undefined)
    else if (value instanceof PythonObject) this.#python(value)
    else {
      if (Array.isArray(value)) this.#tuple(value, role)
      else if (types.isSet(value)) this.#set(value, frozen ? 'frozenset' : 'set')
      else if (types.isUint8Array(value) && origin?.type === 'bytearray')
        this.#wrap('builtins', 'bytearray', () => this.#bytes(value))
      else if (types.isUint8Array(value)) this.#bytes(value)
      else if (types.isDate(value)) this.#datetime(value)
      else throw this.#trail.refuse(value, NO_FORM)
      this.#memoize(value, memo)
    }
  }

  #recall(value: unknown, memo: Map<unknown, number>): boolean {
    const index = memo.get(value)
    if (index !== undefined) this.#out.get(index)
    return index !== undefined
  }

  /**
   * Registers what is on top of the stack. If a cycle through its own contents has made it already,
   * swaps it for that one, and gives false.
   */
  #memoize(value: unknown, memo: Map<unknown, number>): boolean {
    if (memo.has(value)) {
      this.#out.op(Op.POP)
      return !this.#recall(value, memo)
    }
    const index = this.#memo.size + this.#frozenMemo.size + this.#strMemo.size
    memo.set(value, index)
    this.#out.put(index)
    return true
  }

  #group(items: unknown[], closing: number, role: Role = 'value'): void {
    this.#out.op(Op.MARK)
    for (let index = 0; index < items.length; index++) this.#at(index, items[index], role)
    this.#out.op(closing)
  }

  #tuple(items: unknown[], role: Role = 'value'): void {
    this.#group(typedItems(items), Op.TUPLE, role)
  }

  #call(module: string, name: string, args: unknown[]): void {
    this.#out.global(module, name)
    this.#tuple(args)
    this.#out.op(Op.REDUCE)
  }

  /** Calls a class with one argument, which `write` pushes. */
  #wrap(module: string, name: string, write: () => void): void {
    this.#out.global(module, name)
    this.#out.op(Op.MARK)
    write()
    this.#out.op(Op.TUPLE)
    this.#out.op(Op.REDUCE)
  }

  #list(items: unknown[]): void {
    this.#group([], Op.LIST)
    this.#begin(items)
    this.#append(typedItems(items))
  }

  /** Registers an object whose contents come next. Gives false if a cycle has written them already. */
  #begin(value: object): boolean {
    const first = this.#memoize(value, this.#memo)
    if (first) this.#cycles.written(value)
    return first
  }

  #append(items: unknown[]): void {
    if (this.#protocol > 0 && items.length > 0) {
      this.#group(items, Op.APPENDS)
      return
    }
    for (let index = 0; index < items.length; index++) {
      this.#at(index, items[index])
      this.#out.op(Op.APPEND)
    }
  }

  #setItem(index: number, key: unknown, value: unknown): void {
    const name = key instanceof Typed ? key.value : key
    this.#at(index, key, 'key')
    this.#at(typeof name === 'string' ? name : index, value)
    this.#out.op(Op.SETITEM)
  }

  /** To Python, `1`, `1n` and `true` are one key, so all but one of them would vanish. */
  #refuseEqualKeys(collection: ReadonlySet<unknown> | ReadonlyMap<unknown, unknown>): void {
    for (const key of collection.keys()) {
      if (typeof key !== 'boolean' && typeof key !== 'bigint') continue
      const number = Number(key)
      const twinNumber = Number.isFinite(number) && BigInt(number) === BigInt(key) && collection.has(number)
      const twin = twinNumber || (typeof key === 'boolean' && collection.has(BigInt(key)))
      if (twin) throw this.#trail.refuse(collection, `with two keys that both equal ${key} in Python`)
    }
  }

  #mapping(value: object, origin: MappingOrigin | undefined): void {
    if (types.isMap(value)) this.#refuseEqualKeys(value)
    if (!origin || origin.type === 'dict') this.#group([], Op.DICT)
    else this.#call('collections', origin.type, origin.type === 'defaultdict' ? [origin.factory] : [])
    if (!this.#begin(value)) return
    const twins = this.#twinsOf(value)
    let index = 0
    for (const [key, item] of pairsOf(value)) {
      const twin = twins?.get(key)
      if (twin) this.#setItem(index, twin[0], twin[1])
      this.#setItem(index++, typed(value, 'keys', key, key), typed(value, 'values', key, item))
    }
  }

  #twinsOf(container: object): ReadonlyMap<unknown, Twin> | undefined {
    return this.#protocol <= PYTHON2_PROTOCOL ? twinsOf(container) : undefined
  }

  #members(value: Set<unknown>): unknown[] {
    this.#refuseEqualKeys(value)
    const members = Array.from(value, (member) => typed(value, 'keys', member, member))
    for (const [member, [twin]] of this.#twinsOf(value) ?? []) if (value.has(member)) members.unshift(twin)
    return members
  }

  #set(value: Set<unknown>, type: 'set' | 'frozenset'): void {
    const members = this.#members(value)
    this.#wrap('builtins', type, () => this.#group(members, Op.LIST, 'key'))
  }

  /** Exists before its members, so any number of them can point back to it. */
  #growingSet(value: Set<unknown>): void {
    this.#out.op(Op.EMPTY_SET)
    this.#begin(value)
    this.#group(this.#members(value), Op.ADDITEMS, 'key')
  }

  #bytes(value: Uint8Array): void {
    if (this.#protocol >= 3) this.#out.sized(Op.BINBYTES, 4, value)
    else
      this.#call('_codecs', 'encode', [
        new Typed(Buffer.from(value).toString('latin1'), 'unicode'),
        this.#latin1,
      ])
  }

  #datetime(value: Date): void {
    const found = origins.get(value)
    const origin = found?.type === 'datetime' ? found : undefined
    const fields = writeDatetime(value, origin)
    if (!fields) throw this.#trail.refuse(value, "that is invalid or outside Python's years 1 to 9999")
    const zone = origin ? origin.zone : this.#forPython2 ? undefined : utcZone()
    // Pythons before 3.6 know no fold. They also lack the zones in which it matters.
    const tooNew = this.#protocol <= PYTHON2_PROTOCOL && hasFold(fields)
    this.outgrown ||= tooNew
    const packed = tooNew ? unfolded(fields, zone) : fields
    this.#call('datetime', 'datetime', zone ? [packed, zone] : [packed])
  }

  #python(object: PythonObject): void {
    const { module, className, items, entries } = object
    const named = [module, className].every((name) => typeof name === 'string' && !name.includes('\n'))
    if (!named || !Array.isArray(object.args) || hasHoles(object.args))
      throw this.#trail.refuse(object, 'whose name or arguments are garbled')
    const reference = object.construction === 'reference'
    if (reference && (items?.length || entries?.length || object.state !== undefined))
      throw this.#trail.refuse(object, 'that stands for a class, and so can have no state, items or entries')
    if (!(object.factory === undefined || object.factory === null || object.factory instanceof PythonObject))
      throw this.#trail.refuse(object, 'whose factory is no PythonObject')
    refuseStrayProperty(object, this.#trail)
    const { maxDepth } = this.#trail
    this.#trail.maxDepth = depthWithin(maxDepth, object)
    if (reference) this.#reference(object)
    else this.#construct(object)
    if (reference ? this.#memoize(object, this.#memo) : this.#begin(object)) {
      if (items) this.#addItems(items)
      if (entries) this.#addEntries(entries)
      this.#setState(object)
    }
    this.#trail.maxDepth = maxDepth
  }

  #addItems(items: unknown[]): void {
    this.#trail.enter('items')
    this.#append(typedItems(items))
    this.#trail.leave()
  }

  #addEntries(entries: [unknown, unknown][]): void {
    this.#trail.enter('entries')
    for (let index = 0; index < entries.length; index++) {
      const pair = typedItems(entries[index] as unknown[])
      this.#trail.enter(index)
      this.#at(0, pair[0], 'key')
      this.#at(1, pair[1])
      this.#out.op(Op.SETITEM)
      this.#trail.leave()
    }
    this.#trail.leave()
  }

  #setState(object: PythonObject): void {
    const state = typed(object, 'values', 'state', object.state)
    if (object.stateSetter !== undefined) {
      this.#at('stateSetter', object.stateSetter)
      this.#tuple([object, state])
      this.#out.op(Op.REDUCE)
      this.#out.op(Op.POP)
    } else if (state !== undefined) {
      this.#at('state', state)
      this.#out.op(Op.BUILD)
    }
  }

  #construct(object: PythonObject): void {
    const { module, className, construction, factory, kwargs } = object
    const callee = factory ?? inherit(new PythonObject(module, className, 'reference'), object)
    const args = typedItems(this.#cycles.argumentsOf(object))
    this.#trail.enter('args')
    if (construction === 'instance') this.#group([callee, ...args], Op.OBJ)
    else if (construction === 'reconstruct') this.#call('copyreg', '_reconstructor', [callee, ...args])
    else if (construction === 'new' && this.#protocol < (kwargs === undefined ? 2 : 4)) {
      if (kwargs === undefined) this.#call('copyreg', '__newobj__', [callee, ...args])
      else this.#call('copyreg', '__newobj_ex__', [callee, remember([...args], { type: 'tuple' }), kwargs])
    } else {
      this.#at('factory', callee)
      this.#group(args, Op.TUPLE)
      if (kwargs !== undefined) this.#at('kwargs', kwargs)
      this.#out.op(construction === 'call' ? Op.REDUCE : kwargs === undefined ? Op.NEWOBJ : Op.NEWOBJ_EX)
    }
    this.#trail.leave()
  }

  #reference(object: PythonObject): void {
    const { module, className: name } = object
    // Only protocol 4 and later can name a class within a class.
    const dot = this.#protocol < 4 ? name.lastIndexOf('.') : -1
    if (dot < 0) {
      const old = (origins.get(object) as InstanceOrigin | undefined)?.python2
      const python2 = old && sameName(toPython3(...old), [module, name]) ? old : undefined
      if (this.#protocol <= PYTHON2_PROTOCOL && !python2)
        this.outgrown ||= !sameName(toPython3(...toPython2(module, name)), [module, name])
      this.#out.global(module, name, python2)
    } else {
      const owner = new PythonObject(module, name.slice(0, dot), 'reference')
      this.#call('builtins', 'getattr', [owner, name.slice(dot + 1)])
    }
  }
}

/** `dialect` is that of the pickle that the value was read from, or is to replace. */
export function pickle(value: unknown, pickling: Pickling, dialect: Dialect | undefined): Buffer {
  const float = dialect?.float !== undefined && Object.is(dialect.float, value)
  const root = float ? new Typed(value, 'float') : value
  const pickler = new Pickler(pickling, dialect)
  const bytes = pickler.dump(root)
  if (!pickler.outgrown || pickling.protocol !== undefined) return bytes
  return new Pickler({ ...pickling, protocol: DEFAULT_PROTOCOL }, dialect).dump(root)
}
