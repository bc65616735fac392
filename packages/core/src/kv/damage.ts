import { shared } from '../copies.ts'
import { fault, quote } from '../errors.ts'
import { type Key, keyToText } from './keys.ts'

/**
 * A backend returns this very object in the place of a record that fails its checksum. So the key is still listed, and can
 * be set or deleted, and only what needs the record fails.
 */
export const DAMAGED: Buffer = shared('DAMAGED', Buffer.alloc(0))

export function assertIntact(key: Key, record: Buffer | undefined): void {
  if (record !== DAMAGED) return
  const name = keyToText(key)
  const advice = 'Set or delete the key, or restore a backup.'
  throw fault('CORRUPT', `Cannot read ${quote(name)}: it is damaged, and fails its checksum. ${advice}`, {
    key: name,
  })
}
