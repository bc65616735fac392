import { Changes } from '../kv/changes.ts'
import type { Readable } from '../kv/pages.ts'
import type { Contents, Pages } from './contract.ts'
import type { FormatVersion } from './features.ts'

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

/** The commits that follow those. Each must be in `state` before the next is asked for. */
export async function* amendments(
  contents: Pick<Contents, 'amend'>,
  state: () => Readable,
  format: FormatVersion | undefined,
): AsyncGenerator<Changes> {
  for (;;) {
    const changes = await contents.amend?.(state(), format)
    if (!changes) return
    yield changes
  }
}
