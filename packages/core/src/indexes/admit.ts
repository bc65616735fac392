import { type Awaitable, after, attempt } from '../awaitable.ts'
import { isExpired } from '../kv/expiry.ts'
import type { Key } from '../kv/keys.ts'
import { getMany, type Readable } from '../kv/pages.ts'
import { within } from '../kv/sorted.ts'
import type { Transaction } from '../tx/transaction.ts'
import type { Catalog } from './catalog.ts'
import { groupRange, type Index } from './entries.ts'
import { OwnPlaces } from './own.ts'
import type { Indexes } from './step.ts'

type Claim = { index: Index; tuple: Key }

/**
 * Throws at the call for a write that the commit would refuse, as far as the transaction can see. The commit has the last
 * word, so this notes no read unless it finds a duplicate, and a write that has read nothing still cannot conflict.
 */
export function admit(indexes: Indexes, transaction: Transaction, key: Key, record: Buffer): Awaitable<void> {
  const { engine } = transaction
  const claimsIn = (catalog: Catalog): Claim[] => {
    const claims: Claim[] = []
    for (const index of catalog.keeping(key))
      for (const tuple of index.tuplesOf(key, indexes.decode(key, record)))
        if (index.isClaim(tuple)) claims.push({ index, tuple })
    return claims
  }
  if (isExpired(record, transaction.now)) return
  // A parallel writer's snapshot may cost a round trip, so it takes one only if the definitions last seen call for it.
  const lastSeen = indexes.catalog(engine.definitions, engine.location)
  const expected = attempt<Claim[] | undefined>(
    () => claimsIn(lastSeen),
    () => undefined,
  ) as Claim[] | undefined
  if (expected?.length === 0) return
  return transaction.read(undefined, (state) =>
    after(indexes.catalogOf(state, engine), (catalog) =>
      assertFree(transaction, state, key, (catalog === lastSeen && expected) || claimsIn(catalog)),
    ),
  )
}

function assertFree(transaction: Transaction, state: Readable, key: Key, claims: Claim[]): Awaitable<void> {
  const names = claims.map(({ index, tuple }) => index.nameOf(tuple, key))
  return after(getMany(state, names), (entries) => {
    const { now } = transaction
    for (const [at, { index, tuple }] of claims.entries()) {
      const own = OwnPlaces.of(transaction, index)
      for (const [place, record] of own ? within(own.places, groupRange(tuple)) : []) {
        const holder = place.slice(tuple.length)
        if (holder !== key && !isExpired(record, now)) throw index.duplicate(key, holder)
      }
      const entry = entries[at]
      if (!entry || own?.cleared || isExpired(entry, now)) continue
      const place = index.placeOf(names[at] as Key, entry)
      const holder = place.slice(tuple.length)
      if (holder === key || own?.written.has(holder)) continue
      const query = { ...groupRange(tuple), lens: index }
      transaction.reads?.addPage(query, { entries: [[place, entry]], more: false }, 'keys', undefined)
      throw index.duplicate(key, holder)
    }
  })
}
