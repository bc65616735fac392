import { type Awaitable, after } from '../awaitable.ts'
import { fault, quote } from '../errors.ts'
import { DEFINITIONS, prefixed } from '../kv/keys.ts'
import type { Lens } from '../kv/lens.ts'
import { NO_BYTES, type Page, type Readable } from '../kv/pages.ts'
import type { Engine } from '../tx/engine.ts'
import type { Transaction } from '../tx/transaction.ts'
import { noRoomForIndexes } from './build.ts'
import type { Catalog } from './catalog.ts'
import type { Index } from './entries.ts'
import type { Indexes } from './step.ts'

const STORED = prefixed(DEFINITIONS)

/** A store means the index that it declares under a name, and otherwise the shelf's newest. */
function meant(name: string, catalog: Catalog, indexes: Indexes): Index | undefined {
  const declared = indexes.declared.get(name)
  if (declared) return catalog.find(declared)?.state === 'ready' ? declared : undefined
  return catalog.named(name).findLast(({ state }) => state === 'ready')?.index
}

function missing(name: string, catalog: Catalog, indexes: Indexes, engine: Engine): Error {
  const { backend, location, supports } = engine
  if (supports.python || backend.format === 1) return noRoomForIndexes(location, supports.python)
  const declared = indexes.declared.get(name)
  const named = catalog.named(name).filter(({ index }) => index === (declared ?? index))
  const problem = named.some(({ state }) => state === 'building')
    ? `The index ${quote(name)} of ${location} is not built yet. Wait for its build, or start a store that declares it, which resumes that.`
    : declared
      ? `The index ${quote(name)} of ${location} has been dropped. A new store that declares it builds it again.`
      : `${location} has no index ${quote(name)}. Declare it with the option indexes.`
  return fault('NOT_FOUND', problem, { index: name })
}

const pageOf = (index: Index | undefined): Page => ({
  entries: index ? [[DEFINITIONS + index.id, NO_BYTES]] : [],
  more: false,
})

/** Shows one key, for the index that the name means. The definitions themselves change with each batch of any build. */
function meaning(name: string, indexes: Indexes, engine: Engine): Lens {
  const scan = (state: Readable) =>
    after(indexes.catalogOf(state, engine), (catalog) => pageOf(meant(name, catalog, indexes)))
  return {
    name,
    keys: STORED,
    over: (state) => ({
      scan: () => scan(state),
      count: () => after(scan(state), (page) => page.entries.length),
    }),
    stored: () => STORED,
    share: () => 0,
  }
}

/** The answer counts as a read, since a query's result no longer holds once its index is dropped or replaced. */
export function indexNamed(name: string, indexes: Indexes, transaction: Transaction): Awaitable<Index> {
  const { engine } = transaction
  const found = transaction.read(undefined, (state) => indexes.catalogOf(state, engine))
  return after(found, (catalog) => {
    const index = meant(name, catalog, indexes)
    transaction.reads?.addOnce(name, () => [
      { ...STORED, lens: meaning(name, indexes, engine) },
      pageOf(index),
    ])
    if (!index) throw missing(name, catalog, indexes, engine)
    return index
  })
}
