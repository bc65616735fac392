import { Changes } from '../kv/changes.ts'
import type { Pages } from './contract.ts'

const BATCH_BYTES = 8 * 2 ** 20

/** The entries as commits of a size that a small heap can hold. */
export async function* batchesOf(pages: Pages): AsyncGenerator<Changes> {
  let changes = new Changes()
  for await (const page of pages) {
    for (const [key, record] of page) changes.set(key, record)
    if (changes.bytes < BATCH_BYTES) continue
    yield changes
    changes = new Changes()
  }
  if (!changes.empty) yield changes
}
