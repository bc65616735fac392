import { types } from 'node:util'
import { isPlainObject } from '../codecs/trail.ts'
import { LAST_EXPIRY } from '../kv/expiry.ts'
import { afterPrefix, before, type Key, type Range } from '../kv/keys.ts'
import type { EntryCodec } from './entry-codec.ts'
import type { Bounds, ExpiryOptions, ScanOptions } from './types.ts'

/** `r` reads, `w` writes, `c` also creates a missing shelf, and `n` starts with an empty one. */
export type Flag = 'r' | 'w' | 'c' | 'n'

export function isFlag(flag: unknown): flag is Flag {
  return flag === 'r' || flag === 'w' || flag === 'c' || flag === 'n'
}

export function assertFlag(flag: unknown): asserts flag is Flag {
  if (!isFlag(flag)) throw new TypeError(`The flag must be 'r', 'w', 'c' or 'n', not ${String(flag)}.`)
}

export function kindOf(value: unknown): string {
  return value === null ? 'null' : typeof value
}

export function assertOptions(options: unknown, known: readonly string[]): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new TypeError(
      `Options must be an object, not ${Array.isArray(options) ? 'an array' : kindOf(options)}.`,
    )
  }
  for (const name in options) {
    if (!known.includes(name))
      throw new TypeError(`There is no option "${name}". There are: ${known.join(', ')}.`)
  }
}

export function assertFunction(value: unknown, method: string): void {
  if (typeof value !== 'function') throw new TypeError(`${method} takes a function, not ${kindOf(value)}.`)
}

/** A bound function, a proxy and a compiled default value all hide a parameter behind an empty list. */
function ignoresArguments(source: string): boolean {
  return /^[^(]*\(\s*\)/.test(source) && !/\barguments\b|\[native code\]/.test(source)
}

/** A callback of `update` that gives undefined has most likely changed its argument, and forgotten to return it. */
export function assertReturned(change: (value: unknown) => unknown, mayHandOn: boolean): void {
  // Neither `() => undefined` nor a callback that hands on a missing value can have done so.
  if (change.length === 0 ? ignoresArguments(String(change)) : mayHandOn) return
  throw new TypeError('The callback of update returned nothing. Return the new value, or use set or delete.')
}

/** Returns an expiry when it is needed: a ttl must not run while the lock is awaited. */
export type Expiry = (() => number) | undefined

export function expiryFrom(options: ExpiryOptions | undefined): Expiry {
  if (options === undefined) return undefined
  assertOptions(options, ['ttl', 'expiresAt'])
  const { ttl, expiresAt } = options
  if (ttl !== undefined && expiresAt !== undefined) throw new TypeError('Give ttl or expiresAt, not both.')
  const given = ttl === undefined ? expiresAt : ttl
  if (given === undefined) return undefined
  const time = ttl === undefined && types.isDate(given) ? given.getTime() : (given as number)
  if (!Number.isFinite(time)) {
    const expected = ttl === undefined ? 'expiresAt must be a Date or' : 'ttl must be'
    throw new TypeError(
      `${expected} a number of milliseconds, not ${typeof given === 'string' ? `the text ${JSON.stringify(given)}` : String(given)}.`,
    )
  }
  return () => {
    const now = Date.now()
    const expiry = Math.ceil(time) + (ttl === undefined ? 0 : now)
    // A lifetime that has run out must have done so by every host's clock, and at the time of every snapshot.
    return expiry <= now ? 1 : Math.min(expiry, LAST_EXPIRY)
  }
}

export const BOUNDS: readonly string[] = ['prefix', 'start', 'end']
export const SCAN_OPTIONS: readonly string[] = [...BOUNDS, 'reverse', 'limit']

/** For `clear`, where a bound that went missing would widen what is deleted. */
export function assertBoundsGiven(bounds: Bounds<unknown>): void {
  const named = BOUNDS.filter((name) => name in bounds)
  const missing = named.find((name) => Reflect.get(bounds, name) === undefined)
  const advice = 'To delete every key, call clear with no argument.'
  if (missing)
    throw new TypeError(`${missing} is undefined. Leave out a bound that you do not want. ${advice}`)
  const kind = Object.prototype.toString.call(bounds).slice('[object '.length, -1)
  if (named.length === 0 && kind !== 'Object')
    throw new TypeError(`clear takes { prefix, start, end }, not a ${kind}. ${advice}`)
}

const ANY_OPTION = [...SCAN_OPTIONS, 'ttl', 'expiresAt', 'signal', 'overwrite', 'cursor']

/** Options past a method's last argument would be lost. Anything else may stand there, such as the index that `Array.map` passes. */
export function assertNoOptions(method: string, extra: unknown): void {
  if (typeof extra !== 'object' || extra === null || !isPlainObject(extra)) return
  if (ANY_OPTION.some((name) => Object.hasOwn(extra, name)))
    throw new TypeError(`${method} does not take { ${Object.keys(extra).join(', ')} } in that place.`)
}

/** Makes a method refuse options past the arguments that it `takes`. What it throws goes to `fail`, if that is given. */
export function guardArguments<T extends object>(
  prototype: T,
  name: string,
  takes: number,
  fail?: (self: T, error: unknown) => Promise<never>,
): void {
  const method = Reflect.get(prototype, name) as (this: T, ...args: unknown[]) => unknown
  function guarded(this: T, ...args: unknown[]): unknown {
    try {
      if (args.length > takes) assertNoOptions(name, args[takes])
      return method.apply(this, args)
    } catch (error) {
      if (fail) return fail(this, error)
      throw error
    }
  }
  Object.defineProperty(prototype, name, { value: Object.defineProperty(guarded, 'name', { value: name }) })
}

export function assertWhole(name: string, count: unknown): void {
  if (count === undefined || (Number.isInteger(count) && (count as number) >= 0)) return
  const given = typeof count === 'string' ? 'a string' : String(count)
  throw new TypeError(`${name} must be a whole number, 0 or more, not ${given}.`)
}

/** Checks `limit` too, and returns whether a scan goes backwards. */
export function orderFrom({ reverse = false, limit }: Pick<ScanOptions, 'reverse' | 'limit'>): boolean {
  if (typeof reverse !== 'boolean')
    throw new TypeError(`reverse must be true or false, not ${kindOf(reverse)}.`)
  if (limit !== Number.POSITIVE_INFINITY) assertWhole('limit', limit)
  return reverse
}

export function rangeFrom(options: ScanOptions<unknown>, known: readonly string[], codec: EntryCodec): Range {
  assertOptions(options, known)
  const [prefix = '', start = '', end] = [options.prefix, options.start, options.end].map((key) =>
    key === undefined ? undefined : codec.toKey(key),
  )
  const reverse = orderFrom(options)
  return before({ start: [prefix, start].sort()[1] as Key, end, reverse }, afterPrefix(prefix))
}
