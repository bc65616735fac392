import { quote } from '../errors.ts'
import { expiryOf } from '../kv/expiry.ts'
import { type Key, keyToText } from '../kv/keys.ts'
import { getMany, pagesOf, type Readable, sameRecord } from '../kv/pages.ts'
import type { Catalog } from './catalog.ts'
import { groupOfTally, groupRange, type Index } from './entries.ts'
import { fitted } from './stored.ts'

const named = (key: Key) => quote(keyToText(key))

/** Returns how many entries the records call for, or undefined if some cannot be read here. */
async function assertComplete(state: Readable, catalog: Catalog, index: Index): Promise<number | undefined> {
  const isWhole = catalog.frontierOf(index) === undefined
  let expected = 0
  for await (const page of pagesOf(state, index.keys)) {
    const marks = await getMany(state, isWhole ? [] : page.map(([key]) => index.markOf(key)))
    const wanted = page.flatMap(([key, record], at) => {
      const tuples = index
        .tuplesOfRecord(key, record)
        ?.filter((tuple) => isWhole || marks[at] || !catalog.awaits(index, fitted(tuple + key)))
      expected += tuples?.length ?? Number.NaN
      return (tuples ?? []).map((tuple) => ({ key, tuple, expiry: expiryOf(record) }))
    })
    const entries = await getMany(
      state,
      wanted.map(({ tuple, key }) => index.nameOf(tuple, key)),
    )
    for (const [at, { key, tuple, expiry }] of wanted.entries())
      if (!sameRecord(entries[at], index.recordOf(tuple, key, expiry)))
        throw index.damaged(`it lacks an entry for ${named(key)}`)
  }
  return Number.isNaN(expected) ? undefined : expected
}

/** Returns how many entries there are. */
async function assertNoStrays(state: Readable, index: Index): Promise<number> {
  let count = 0
  for await (const page of pagesOf(index.over(state), groupRange(index.prefix))) {
    const keys = page.map(([place]) => index.keyOf(place))
    const records = await getMany(state, keys)
    for (const [at, [place]] of page.entries()) {
      const [key, record] = [keys[at] as Key, records[at]]
      const tuples = record ? index.tuplesOfRecord(key, record) : []
      if (tuples && !tuples.some((tuple) => tuple + key === place))
        throw index.damaged(`it has an entry that ${named(key)} does not call for`)
    }
    count += page.length
  }
  return count
}

async function assertAgrees(state: Readable, catalog: Catalog, index: Index): Promise<void> {
  const expected = await assertComplete(state, catalog, index)
  const [entries, tallies] = index.extent
  const isExact = expected === (await state.count(entries))
  if (!isExact && (await assertNoStrays(state, index)) > (expected ?? Number.POSITIVE_INFINITY))
    throw index.damaged('it has more entries than its records call for')
  for await (const page of pagesOf(state, tallies)) {
    for (const [name, tally] of page) {
      const count = index.countIn(tally)
      if (count !== (await index.countByScan(state, groupRange(groupOfTally(name, tally)))))
        throw index.damaged('one of its counts is wrong')
    }
  }
}

/** Compares each index with the records, and tells `note` the first error of each. */
export async function verify(
  state: Readable,
  catalog: Catalog,
  note: (error: unknown) => void,
): Promise<void> {
  for (const listed of catalog.listed)
    if (listed.state !== 'dropping') await assertAgrees(state, catalog, listed.index).catch(note)
}
