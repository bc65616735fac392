import { ShelveError, type ShelveErrorCode } from '@shelvedb/core'
import { forTheCommand } from './advice.ts'

export const Exit = {
  ok: 0,
  noKey: 1,
  usage: 2,
  missing: 3,
  badData: 4,
  busy: 5,
  exists: 6,
  other: 7,
} as const

/** A failure of the command itself, with the status to exit with. */
export class Failure extends Error {
  readonly status: number

  constructor(status: number, message: string) {
    super(message)
    this.status = status
  }
}

const STATUSES: Partial<Record<ShelveErrorCode, number>> = {
  SHELVE_KEY_NOT_FOUND: Exit.noKey,
  SHELVE_NOT_FOUND: Exit.missing,
  SHELVE_CORRUPT: Exit.badData,
  SHELVE_UNKNOWN_FORMAT: Exit.badData,
  SHELVE_INVALID_VALUE: Exit.badData,
  SHELVE_DUPLICATE: Exit.badData,
  SHELVE_TOO_LARGE: Exit.badData,
  SHELVE_LOCK_TIMEOUT: Exit.busy,
}

export function statusOf(error: unknown): number {
  if (error instanceof Failure) return error.status
  if (error instanceof ShelveError) return STATUSES[error.code] ?? Exit.other
  return error instanceof TypeError ? Exit.usage : Exit.other
}

export function messageOf(error: unknown): string {
  if (error instanceof ShelveError || error instanceof TypeError) return forTheCommand(error.message)
  return error instanceof Error ? error.message : String(error)
}
