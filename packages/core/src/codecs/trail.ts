import { fault, quote, type ShelveError } from '../errors.ts'

export const MAX_DEPTH = 500

/**
 * The limit from a PythonObject downwards, where one level of Python's takes two, as in `state.next` or `args[0]`.
 * The stack has little room for more, so the functions that recurse avoid callbacks and destructuring.
 */
const MAX_PYTHON_DEPTH = 2 * MAX_DEPTH

/** The limit within an object's fields. A value in `entries` is three steps away, so that object is given one more. */
export function depthWithin(outer: number, fields: { entries?: unknown }, spare = 0): number {
  return (
    Math.max(outer, MAX_PYTHON_DEPTH + spare) +
    (Array.isArray(fields.entries) && fields.entries.length > 0 ? 1 : 0)
  )
}

export function tooDeep(limit: number): ShelveError {
  return fault('TOO_LARGE', `The value is nested more than ${limit} levels deep. Flatten it.`)
}

export function tooLarge(limit: number): ShelveError {
  return fault('TOO_LARGE', `The value is larger than ${limit} bytes. Split it, or raise maxValueSize.`)
}

/** Sets an own property even if it is named `__proto__`. */
export function assign(target: object, key: string, value: unknown): void {
  if (key in target)
    Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true })
  else (target as Record<string, unknown>)[key] = value
}

export function isPlainObject(value: object): boolean {
  const prototype = Object.getPrototypeOf(value)
  // The second case is an object literal of another realm, as in a vm context.
  return (
    prototype === Object.prototype ||
    prototype === null ||
    (Object.getPrototypeOf(prototype) === null && prototype.constructor?.name === 'Object')
  )
}

function describe(value: unknown): string {
  if (value === undefined || typeof value === 'number') return String(value)
  return typeof value === 'object' ? `an instance of ${value?.constructor?.name}` : `a ${typeof value}`
}

/** Where an encoder is within a value, and how much it has produced: for limits and for messages. */
export class Trail {
  maxDepth: number = MAX_DEPTH
  readonly #steps: (string | number)[] = []
  readonly #limit: number
  #size = 0

  constructor(limit: number) {
    this.#limit = limit
  }

  enter(step: string | number): void {
    if (this.#steps.push(step) > this.maxDepth) throw tooDeep(this.maxDepth)
  }

  leave(): void {
    this.#steps.pop()
  }

  /** Counts bytes before they are produced, so that a refusal costs no memory. */
  spend(bytes: number): void {
    this.#size += bytes
    if (this.#size > this.#limit) throw tooLarge(this.#limit)
  }

  refuse(value: unknown, reason: string): ShelveError {
    const path = this.#steps.map((step) =>
      typeof step === 'number'
        ? `[${step}]`
        : /^[a-z_$][\w$]{0,79}$/i.test(step)
          ? `.${step}`
          : `[${quote(step)}]`,
    )
    return fault('INVALID_VALUE', `value${path.join('')} is ${describe(value)}, ${reason}.`)
  }
}
