import { ShelveError, type ShelveErrorCode } from '../errors.ts'

// Frameworks show clients an error's message. These codes' messages name files, hosts, keys or other requests.
const FOR_CLIENTS: Partial<Record<ShelveErrorCode, string>> = {
  SHELVE_LOCK_TIMEOUT: 'The shelf is busy. Try again shortly.',
  SHELVE_CONFLICT: 'The data changed during the request, so nothing was stored. Try again.',
  SHELVE_DUPLICATE: 'A value that must be unique is already in use.',
  SHELVE_NOT_FOUND: 'The shelf does not exist.',
  SHELVE_UNKNOWN_FORMAT: 'The shelf is in an unknown format.',
  SHELVE_CORRUPT: 'The shelf is damaged.',
  SHELVE_PERMISSION: 'The server may not use the shelf.',
  SHELVE_IO: 'The shelf could not be read or written.',
  SHELVE_BACKEND_UNAVAILABLE: "The shelf's backend is not installed.",
}

const concealed = new WeakSet<Error>()

/** An error of the same code with the original as its cause, or undefined if there is nothing to hide. */
export function concealment(error: unknown): ShelveError | undefined {
  if (!(error instanceof ShelveError) || concealed.has(error)) return undefined
  const { code, key, index, outcome } = error
  const lacksIndex = code === 'SHELVE_NOT_FOUND' && index !== undefined
  const usual = lacksIndex ? 'The shelf lacks an index.' : FOR_CLIENTS[code]
  const message = outcome ? "The commit's outcome is unknown." : usual
  if (!message) return undefined
  const safe = new ShelveError(code, message, { cause: error, key, index, outcome })
  // Outside production, Express sends the stack.
  safe.stack = `${safe.name}: ${message}`
  concealed.add(safe)
  return safe
}
