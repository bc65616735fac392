import { type Awaitable, after } from '../awaitable.ts'
import { fault, quote } from '../errors.ts'
import type { Changes } from '../kv/changes.ts'
import { DAMAGED } from '../kv/damage.ts'
import { DEFINITIONS, type Key, RESERVED } from '../kv/keys.ts'
import { getMany, NO_KEYS, type Readable } from '../kv/pages.ts'
import type { Engine } from '../tx/engine.ts'
import { Locked } from '../tx/locked.ts'
import type { Step } from '../tx/transaction.ts'
import { Catalog, NO_INDEXES } from './catalog.ts'
import { type Definition, textOf } from './definition.ts'
import { type Decode, Index } from './entries.ts'
import { Update } from './update.ts'

/** What a store knows of indexes, and the step of its commits that keeps them. It follows what the shelf defines, not what the store declares. */
export class Indexes implements Step {
  readonly declared: ReadonlyMap<string, Index>
  /** Its results are shared, and must not be changed. */
  readonly decode: Decode
  readonly #known = new Map<string, Index>()
  #parsed: { record: Buffer; catalog: Catalog } | undefined
  readonly #ofSnapshots = new WeakMap<Readable, Catalog>()

  constructor(declared: readonly Definition[], decode: Decode) {
    // A record is decoded at its `set`, and usually next at its commit.
    let last: { record: Buffer; value: unknown } | undefined
    this.decode = (key, record) => {
      if (last?.record !== record) last = { record, value: decode(key, record) }
      return last.value
    }
    this.declared = new Map(declared.map((definition) => [definition.name, this.indexOf(definition)]))
  }

  catalog(record: Buffer | undefined, location: string): Catalog {
    if (!record) return NO_INDEXES
    const parsed = this.#parsed
    if (parsed && (parsed.record === record || parsed.record.equals(record))) return parsed.catalog
    const catalog = Catalog.parse(record, location, (definition) => this.indexOf(definition))
    this.#parsed = { record, catalog }
    return catalog
  }

  /** For a transaction's state. */
  catalogOf(state: Readable, engine: Engine): Awaitable<Catalog> {
    if (state instanceof Locked) return this.catalog(engine.definitions, engine.location)
    return (
      this.#ofSnapshots.get(state) ??
      after(state.get(DEFINITIONS), (record) => {
        const catalog = this.catalog(record, engine.location)
        this.#ofSnapshots.set(state, catalog)
        return catalog
      })
    )
  }

  readonly mayDelete = ({ definitions, location }: Engine, key: Key, record: Buffer): boolean =>
    record === DAMAGED ||
    this.catalog(definitions, location)
      .keeping(key)
      .every((index) => index.tuplesOfRecord(key, record) !== undefined)

  deleted(): void {}

  needs(changes: Changes, keys: Key[], { definitions, location, remote }: Engine): void {
    // This only saves a round trip, as `run` fetches what it lacks.
    if (!definitions || !remote || changes.cleared) return
    const catalog = this.catalog(definitions, location)
    for (const key of changes.keys()) if (catalog.keeping(key).length > 0) keys.push(key)
  }

  run(changes: Changes, olds: ReadonlyMap<Key, Buffer | undefined>, locked: Locked): Awaitable<void> {
    const { definitions, location, expiring } = locked.engine
    if (!definitions) return
    const catalog = this.catalog(definitions, location)
    const written = changes.userKeys().flatMap((key) => {
      const indexes = catalog.keeping(key)
      return indexes.length > 0 ? { key, indexes } : []
    })
    if (!expiring && (written.length > 0 || [...changes.keys()].some((key) => key >= RESERVED)))
      throw fault(
        'UNSUPPORTED',
        `${location} has indexes, which raw bytes cannot keep. Write it through a store.`,
      )
    const state = changes.cleared ? NO_KEYS : locked
    const lacking = written.map(({ key }) => key).filter((key) => !olds.has(key))
    const updated = after(getMany(state, lacking), (fetched) => {
      const update = new Update(state, changes, catalog, this.decode)
      let next = 0
      for (const { key, indexes } of written) {
        const old = olds.has(key) ? olds.get(key) : fetched[next++]
        update.replace(key, changes.cleared ? undefined : old, changes.get(key), indexes)
      }
      return update.finish()
    })
    return changes.cleared ? after(updated, () => void changes.set(DEFINITIONS, definitions)) : updated
  }

  indexOf(definition: Definition): Index {
    const index = new Index(definition, (key, record) => this.decode(key, record))
    const known = this.#known.get(index.id) ?? index
    if (textOf(known.definition) !== textOf(definition))
      throw new TypeError(
        `The indexes ${quote(known.name)} and ${quote(index.name)} happen to get one id. Rename one.`,
      )
    this.#known.set(index.id, known)
    return known
  }
}
