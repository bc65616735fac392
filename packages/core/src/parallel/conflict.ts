import type { Key, Range } from '../backends/keys.ts'
import { fault, quote, type ShelveError } from '../errors.ts'
import { keyToText } from '../shelf/entry-codec.ts'
import { RESERVED } from '../shelf/expiry.ts'

/** What a transaction read that is no longer so: keys, of which the first may have `expired`, or else a range. */
export type Change = { keys: [Key, ...Key[]]; expired: boolean } | { range: Range }

/** For each conflict, the keys whose locks would have prevented it. */
const remedies = new WeakMap<Error, readonly Key[]>()

export function keysToLock(conflict: Error): readonly Key[] {
  return remedies.get(conflict) ?? []
}

const named = (key: Key) => quote(keyToText(key))

export function lockName(key: Key, location: string): string {
  return `the lock on the key ${named(key)} of ${location}`
}

function conflict(message: string, key: Key | undefined, remedy: readonly Key[]): ShelveError {
  const error = fault('CONFLICT', message, { key: key === undefined ? undefined : keyToText(key) })
  remedies.set(error, remedy)
  return error
}

function describe(change: Change): string {
  if ('keys' in change) return `the key ${named(change.keys[0])}`
  const { start, end } = change.range
  const from = start === '' ? 'the first' : named(start.replace(/\0$/, ''))
  const to = end === undefined || end === RESERVED ? 'the last' : named(end.replace(/\0$/, ''))
  return `the keys from ${from} to ${to}`
}

/** The way out of a conflict on a key, and on a range. */
export interface Advice {
  key: string
  range: string
}

export function changed(change: Change, advice: Advice): ShelveError {
  if ('keys' in change && change.expired) {
    const problem = `The key ${named(change.keys[0])} expired after this transaction's read, so nothing was stored.`
    return conflict(`${problem} Try again, or renew the key before slow work.`, change.keys[0], change.keys)
  }
  const problem = `Another transaction changed ${describe(change)} after this one's read, so nothing was stored.`
  return 'keys' in change
    ? conflict(`${problem} ${advice.key}`, change.keys[0], change.keys)
    : conflict(`${problem} ${advice.range}`, undefined, [])
}

export function gaveUp(last: ShelveError, runs: number): ShelveError {
  const problem = `store.write gave up after ${runs} runs, as each met a conflict until lockTimeout, so nothing was stored.`
  const advice = 'If it scans or counts, have all who write there first call shelf.lock with one agreed key.'
  return fault('CONFLICT', `${problem} ${advice}`, { key: last.key, cause: last })
}

export function deadlock(wanted: Key, kept: Key[]): ShelveError {
  const problem = `This transaction waited for the key ${named(wanted)} in a deadlock, so nothing was stored.`
  const advice = 'Take all the keys first, in one call of shelf.lock, or use store.write, which tries again.'
  return conflict(`${problem} ${advice}`, wanted, [...kept, wanted])
}
