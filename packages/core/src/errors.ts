import { constants } from 'node:os'
import { shareInstances } from './copies.ts'

type Reason =
  | 'NOT_FOUND'
  | 'KEY_NOT_FOUND'
  | 'READ_ONLY'
  | 'CLOSED'
  | 'LOCK_TIMEOUT'
  | 'CONFLICT'
  | 'DUPLICATE'
  | 'UNKNOWN_FORMAT'
  | 'CORRUPT'
  | 'PERMISSION'
  | 'IO'
  | 'TOO_LARGE'
  | 'INVALID_VALUE'
  | 'UNSUPPORTED'
  | 'BACKEND_UNAVAILABLE'

/** The `code` of a `ShelveError`. */
export type ShelveErrorCode = `SHELVE_${Reason}`

/** One complaint of a schema, in Standard Schema's form. */
export interface Issue {
  readonly message: string
  readonly path?: ReadonlyArray<PropertyKey | { readonly key: PropertyKey }> | undefined
}

interface Details {
  cause?: unknown
  key?: string | undefined
  index?: string | undefined
  issues?: readonly Issue[] | undefined
  outcome?: 'unknown' | undefined
}

/** Every failure but a wrong argument. Codes are stable; messages are not. */
export class ShelveError extends Error {
  /** The kind of failure. Test this, and not the message. */
  readonly code: ShelveErrorCode
  /** The key at fault, where there is one. */
  declare readonly key?: string
  /** The index at fault, where there is one. */
  declare readonly index?: string
  /** What the key's schema refused. */
  declare readonly issues?: readonly Issue[]
  /** Set when the connection was lost during a commit, which may therefore have been stored. */
  declare readonly outcome?: 'unknown'

  constructor(code: ShelveErrorCode, message: string, { cause, key, index, issues, outcome }: Details = {}) {
    super(message, cause === undefined ? undefined : { cause })
    this.code = code
    if (key !== undefined) this.key = key
    if (index !== undefined) this.index = index
    if (issues !== undefined) this.issues = issues
    if (outcome !== undefined) this.outcome = outcome
  }

  /** The HTTP status, under the name that Express, Fastify and Koa look for. */
  get statusCode(): number {
    if (this.code === 'SHELVE_CONFLICT' || this.code === 'SHELVE_DUPLICATE') return 409
    return this.code === 'SHELVE_LOCK_TIMEOUT' ? 503 : 500
  }

  // Koa and http-errors assign it; in strict mode a getter alone would make that throw.
  set statusCode(value: number) {
    Object.defineProperty(this, 'statusCode', { value, writable: true, configurable: true })
  }
}
ShelveError.prototype.name = 'ShelveError'
shareInstances('ShelveError', ShelveError)

export function fault(reason: Reason, message: string, details?: Details): ShelveError {
  return new ShelveError(`SHELVE_${reason}`, message, details)
}

export function isFault(error: unknown, reason: Reason): error is ShelveError {
  return error instanceof ShelveError && error.code === `SHELVE_${reason}`
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

export function codeOf(error: unknown): unknown {
  return (error as { code?: unknown } | null | undefined)?.code
}

const DISK = 'Check the disk and its free space, then try again.'
const DESCRIPTORS = 'Too many files are open: close some, or raise the limit with "ulimit -n".'
const NAME = 'Check the path.'
const ADVICE: Record<string, string> = {
  ENOSPC: DISK,
  EDQUOT: DISK,
  EIO: DISK,
  SQLITE_FULL: DISK,
  EFBIG: 'The file has reached the largest size that the system allows it.',
  EMFILE: DESCRIPTORS,
  ENFILE: DESCRIPTORS,
  ENOMEM: 'The process is out of memory or address space. Check its limits.',
  EBUSY: 'Another program is using the file.',
  ELOOP: NAME,
  EISDIR: NAME,
  ENAMETOOLONG: NAME,
}

/** LMDB gives the number of an error as its code. */
function adviceFor(code: unknown): string {
  const name = Object.entries(constants.errno).find(([, number]) => number === code)?.[0] ?? String(code)
  return Object.hasOwn(ADVICE, name) ? ` ${ADVICE[name]}` : ''
}

/** Names a failure of the operating system on `file`. */
export function systemFault(cause: unknown, file: string): ShelveError {
  if (cause instanceof ShelveError) return cause
  const problem = `Cannot use ${file}: ${messageOf(cause)}.`
  switch (codeOf(cause)) {
    case 'ENOENT':
    case 'ENOTDIR':
      return fault('NOT_FOUND', `${problem} Check the path, and that its directory exists.`, { cause })
    case 'EACCES':
    case 'EPERM':
    case 'EROFS':
      return fault('PERMISSION', `${problem} Check who may use the file and its directory.`, { cause })
    default:
      return fault('IO', `${problem}${adviceFor(codeOf(cause))}`, { cause })
  }
}

const reasons = new WeakMap<Error, string>()

export function damaged(file: string, reason: string, cause?: unknown): ShelveError {
  const advice = 'Restore it from a backup, or save what is left with "shelvedb recover".'
  const error = fault('CORRUPT', `${file} is damaged: ${reason}. ${advice}`, { cause })
  reasons.set(error, reason)
  return error
}

/** What a CORRUPT error says is wrong, without its advice. */
export function reasonOf(error: Error): string {
  return reasons.get(error) ?? error.message.replace(/\.$/, '')
}

const fromLater = new WeakSet<object>()

/** For a shelf that is sound, and that only a later release understands. */
export function fromLaterRelease(problem: string): ShelveError {
  const error = fault('UNKNOWN_FORMAT', `${problem} Upgrade ShelveDB.`)
  fromLater.add(error)
  return error
}

export function newerFormat(where: string, found: unknown, known: number): ShelveError {
  return fromLaterRelease(`${where} has format version ${found}, and this release reads up to ${known}.`)
}

/** Whether the error may come from damage, if the file is known to have been a shelf. Damage to a header makes it unknown. */
export function mayBeDamage(error: unknown): error is ShelveError {
  return isFault(error, 'CORRUPT') || (isFault(error, 'UNKNOWN_FORMAT') && !fromLater.has(error))
}

/** A key as messages show it: quoted, escaped and short. */
export function quote(key: string): string {
  return JSON.stringify(key.length > 80 ? `${key.slice(0, 80)}...` : key)
}

export function warn(message: string): void {
  process.emitWarning(message, 'ShelveWarning')
}
