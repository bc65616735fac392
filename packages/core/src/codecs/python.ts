import { type InspectOptionsStylized, inspect } from 'node:util'
import { shared, shareInstances } from '../copies.ts'
import { quote } from '../errors.ts'
import { classOf, textOf } from './python-text.ts'
import type { Trail } from './trail.ts'

/** How Python rebuilds an object: by calling its class, by `__new__`, or in one of two older ways. */
export type Construction = 'reference' | 'call' | 'new' | 'reconstruct' | 'instance'
const CONSTRUCTIONS: readonly Construction[] = ['reference', 'call', 'new', 'reconstruct', 'instance']

/**
 * A pickled object that JavaScript has no form for. It is inert: nothing was imported or called to
 * make it. Stored again, it is pickled as it was read, with any change to its fields.
 */
export class PythonObject {
  /** The class's module, such as `decimal`. */
  module: string
  /** The class's name within that module. */
  className: string
  /** `reference` is the class or function itself, and has no arguments. */
  construction: Construction
  /** The arguments with which Python rebuilds the object. */
  args: unknown[] = []
  /** What `__getstate__` gave: usually the instance's attributes. */
  declare state?: unknown
  /** The keyword arguments of `__new__`. */
  declare kwargs?: unknown
  /** The items of a list subclass. */
  declare items?: unknown[]
  /** The pairs of a dict subclass. */
  declare entries?: [unknown, unknown][]
  /** What is called, where that is not a plain `module.className`. */
  declare factory?: unknown
  /** The function that applies `state`, where that is not `__setstate__`. */
  declare stateSetter?: unknown

  /** Makes an object that Python will rebuild from `module.className`. Set `args` and `state` afterwards. */
  constructor(module: string, className: string, construction: Construction = 'call') {
    if (!CONSTRUCTIONS.includes(construction))
      throw new TypeError(
        `The third argument must be one of ${CONSTRUCTIONS.join(', ')}. To give arguments, set the property args.`,
      )
    this.module = module
    this.className = className
    this.construction = construction
  }

  /** For a `date`, `time`, `timedelta`, `Decimal` or `UUID`, what Python's `str` gives. For others, the class. */
  toString(): string {
    return textOf(this) ?? `[${classOf(this)}]`
  }
}

shareInstances('PythonObject', PythonObject)
Object.defineProperty(PythonObject.prototype, inspect.custom, {
  value(this: PythonObject, _depth: number, { stylize }: InspectOptionsStylized) {
    const text = textOf(this)
    return text === undefined ? this : stylize(`[${classOf(this)}: ${text}]`, 'date')
  },
})

export const PYTHON_FIELDS: readonly string[] = [
  'module',
  'className',
  'construction',
  'args',
  'state',
  'kwargs',
  'items',
  'entries',
  'factory',
  'stateSetter',
]

/** Any other property is most likely meant as an attribute, and would be dropped. */
export function refuseStrayProperty(object: PythonObject, trail: Trail): void {
  const stray = Object.keys(object).find((key) => !PYTHON_FIELDS.includes(key))
  if (stray === undefined) return
  const advice = `Its attributes are in its state: set state[${quote(stray)}] instead`
  throw trail.refuse(object, `whose property ${quote(stray)} would be lost. ${advice}`)
}

/** What Python needs, beyond the JavaScript value, to get its own type back. */
export type Origin = PlainOrigin | InstanceOrigin | MappingOrigin | DatetimeOrigin

interface AnyOrigin {
  /** Set on an argument of a class that is an object in its own right, and was not made for the call. */
  shared?: true
}

interface PlainOrigin extends AnyOrigin {
  type: 'list' | 'tuple' | 'set' | 'frozenset' | 'bytearray'
}

export interface InstanceOrigin extends AnyOrigin {
  type: 'instance'
  /** The class's name in Python 2, where its name in Python 3 stands for several. */
  python2?: [module: string, name: string]
}

export interface MappingOrigin extends AnyOrigin {
  type: 'dict' | 'OrderedDict' | 'defaultdict' | 'Counter'
  factory?: unknown
  /** Kept where JavaScript would list the keys in another order. */
  order?: string[]
}

export interface DatetimeOrigin extends AnyOrigin {
  type: 'datetime'
  /** Python's own ten bytes, and the time that the Date had when read from them. */
  fields: number[]
  time: number
  zone?: unknown
}

export const origins: WeakMap<object, Origin> = shared('origins', new WeakMap())

export function remember<T extends object>(value: T, origin: Origin): T {
  origins.set(value, origin)
  return value
}

/** The origin of a container or an instance, which gets one now if it needed none so far. */
export function originFor(value: object): Origin {
  let origin = origins.get(value)
  if (origin) return origin
  if (value instanceof PythonObject) origin = { type: 'instance' }
  else origin = { type: Array.isArray(value) ? 'list' : value instanceof Set ? 'set' : 'dict' } as Origin
  origins.set(value, origin)
  return origin
}
