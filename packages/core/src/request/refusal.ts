import { ignore } from '../awaitable.ts'
import type { WriteGuard } from '../shelf/records.ts'

/** For a request whose response cannot be held. It may lock and read, but every write fails. */
export function refusingWrites(error: Error): WriteGuard {
  const refuse = () => {
    throw error
  }
  return {
    conflict: undefined,
    locked: ignore,
    writing: refuse,
    clearing: refuse,
    committing: ignore,
  }
}
