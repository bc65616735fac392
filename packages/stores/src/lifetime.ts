import { inspect } from 'node:util'

/**
 * Milliseconds, from a number of `unit`s that may be text, as from an environment variable. Zero and infinity mean for good. So does
 * anything that is no number, as in the libraries' own stores.
 */
export function lifetimeOf(given: unknown, unit = 1): number | undefined {
  const ttl = Number(given ?? 0) * unit
  if (Number.isNaN(ttl))
    warnOnce(`The ttl ${inspect(given)} is no number, so what is stored with it never expires.`)
  return ttl !== 0 && ttl < Number.POSITIVE_INFINITY ? Math.max(ttl, 0) : undefined
}

let warned = false

function warnOnce(message: string): void {
  if (!warned) process.emitWarning(message, 'ShelveWarning')
  warned = true
}

/** For an option, which may be text too. */
export function assertPositive(name: string, value: unknown): void {
  const number = typeof value === 'string' ? Number(value) : value
  if (value !== undefined && !(Number.isFinite(number) && (number as number) > 0))
    throw new TypeError(`The option ${name} must be a positive number, not ${inspect(value)}.`)
}
