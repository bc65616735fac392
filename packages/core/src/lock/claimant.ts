import { warn } from '../errors.ts'

/** Whoever asks for a lock: the shelf's, or a key's. */
export interface Claimant {
  readonly label: string
  /** Set while it waits for the shelf's lock, and takes it out of the queue. */
  cancel: ((reason: unknown) => void) | undefined
  /** The keys that it will read as soon as it has the shelf's lock, if it knows. */
  readonly firstReads: readonly string[] | undefined
  /** The label of whoever in its own call chain holds the key's lock, or without a key the shelf's. */
  ownHolder(key?: string): string | undefined
}

/** After this long a wait is worth a look at who causes it. */
export const LONG_WAIT_MS = 1000

/** A waiter that shows no sign of life for this long is stopped, or its event loop is blocked. */
export const STALLED_MS = 50

/** Explains a wait for a lock that the waiter's own call chain holds. Undefined for any other wait. */
export function ownWait(claimant: Claimant, key?: string): string | undefined {
  const holder = claimant.ownHolder(key)
  if (holder === undefined) return undefined
  const ways = "Use that transaction's own shelf, close it first, or keep this data in another shelf"
  const more = key === undefined ? ". With writers: 'parallel', the two wait only if they share a key" : ''
  return `its own call chain holds that lock (${holder}), and cannot release it while it awaits this call. ${ways}${more}.`
}

export function warnOfOwnWait(claimant: Claimant, lock: string, key?: string): void {
  const reason = ownWait(claimant, key)
  if (reason) warn(`For 1 s, ${claimant.label} has been waiting for ${lock}: ${reason}`)
}
