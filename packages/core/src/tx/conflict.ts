import { conflictChannel } from '../channels.ts'
import { fault, quote, type ShelveError } from '../errors.ts'
import { type Key, keyToText, RESERVED } from '../kv/keys.ts'
import type { Selection } from '../kv/lens.ts'

/** What a transaction read that is no longer so: keys, of which the first may have `expired`, or else a range. */
export type Difference = { keys: [Key, ...Key[]]; expired: boolean } | { range: Selection }

/** The way out of a conflict on a key, and on a range. */
export type Advice = { key: string; range: string }

export const PARALLEL_ADVICE: Advice = {
  key: 'Change it with update, call shelf.lock before you read it, or use store.write, which tries again.',
  range:
    'Have all who write there first call shelf.lock with one agreed key, or use store.write, which tries again.',
}
const AFTER_UPLOAD =
  "The request had given up the lock, because others were waiting while its body was still arriving. Read the body before the shelf's first use."
export const UPLOAD_ADVICE: Advice = { key: AFTER_UPLOAD, range: AFTER_UPLOAD }

/** What `shelvedb:conflict` publishes. */
type Report = {
  location: string
  reason: 'changed' | 'expired' | 'range' | 'deadlock'
  key: string | undefined
  index?: string
  start?: string
  end?: string | undefined
}

/** For each conflict, the keys whose locks would have prevented it. */
const remedies = new WeakMap<Error, readonly Key[]>()

export function keysToLock(conflict: Error): readonly Key[] {
  return remedies.get(conflict) ?? []
}

export function lockName(key: Key, location: string): string {
  return `the lock on the key ${quote(keyToText(key))} of ${location}`
}

function conflict(message: string, report: Report, remedy: readonly Key[]): ShelveError {
  const error = fault('CONFLICT', message, { key: report.key, index: report.index })
  remedies.set(error, remedy)
  if (conflictChannel.hasSubscribers) conflictChannel.publish(report)
  return error
}

const bound = (key: Key) => keyToText(key.replace(/\0$/, ''))

export function changed(location: string, change: Difference, advice: Advice): ShelveError {
  const since = "after this one's read, so nothing was stored."
  if ('range' in change) {
    const { range } = change
    if (range.lens) {
      const index = range.lens.name
      const problem = `Another transaction changed what a query of the index ${quote(index)} had found, so nothing was stored.`
      return conflict(`${problem} ${advice.range}`, { location, reason: 'range', key: undefined, index }, [])
    }
    const start = bound(range.start)
    const end = range.end === undefined || range.end === RESERVED ? undefined : bound(range.end)
    const keys = `from ${start === '' ? 'the first' : quote(start)} to ${end === undefined ? 'the last' : quote(end)}`
    const report: Report = { location, reason: 'range', key: undefined, start, end }
    return conflict(`Another transaction changed the keys ${keys} ${since} ${advice.range}`, report, [])
  }
  const key = keyToText(change.keys[0])
  const message = change.expired
    ? `The key ${quote(key)} expired after this transaction's read, so nothing was stored. Try again, or renew the key before slow work.`
    : `Another transaction changed the key ${quote(key)} ${since} ${advice.key}`
  return conflict(message, { location, reason: change.expired ? 'expired' : 'changed', key }, change.keys)
}

export function deadlock(location: string, wanted: Key, kept: Key[]): ShelveError {
  const key = keyToText(wanted)
  const problem = `This transaction waited for the key ${quote(key)} in a deadlock, so nothing was stored.`
  const advice = 'Take all the keys first, in one call of shelf.lock, or use store.write, which tries again.'
  return conflict(`${problem} ${advice}`, { location, reason: 'deadlock', key }, [...kept, wanted])
}
