import { damaged } from '../errors.ts'
import type { Changes } from '../kv/changes.ts'
import { DAMAGED } from '../kv/damage.ts'
import { contains, DEFINITIONS, type Key } from '../kv/keys.ts'
import type { Definition } from './definition.ts'
import { type Index, PAST } from './entries.ts'

/**
 * An index that is `building` has all entries of the keys that have a mark, and of the others exactly those whose fitted places
 * come before `next`. One that is `ready` has them all. Nobody keeps up one that is `dropping`.
 */
export type Progress = { state: 'ready' | 'dropping' } | { state: 'building'; next: Key }
export type Listed = Progress & { index: Index }

/** The indexes of a shelf, the oldest first. */
export class Catalog {
  readonly listed: readonly Listed[]

  constructor(listed: readonly Listed[]) {
    this.listed = listed
  }

  static parse(record: Buffer, location: string, indexOf: (definition: Definition) => Index): Catalog {
    if (record === DAMAGED) throw damaged(location, 'the definitions of its indexes fail their checksum')
    const stored = JSON.parse(record.toString()) as (Progress & { definition: Definition })[]
    return new Catalog(
      stored.map(({ definition, ...progress }) => ({ ...progress, index: indexOf(definition) })),
    )
  }

  storeIn(changes: Changes): void {
    const stored = this.listed.map(({ index, ...progress }) => ({
      definition: index.definition,
      ...progress,
    }))
    changes.set(DEFINITIONS, stored.length > 0 ? Buffer.from(JSON.stringify(stored)) : null)
  }

  /** Of all that are not being dropped. */
  get definitions(): Definition[] {
    return this.listed.flatMap(({ index, state }) => (state === 'dropping' ? [] : index.definition))
  }

  find(index: Index): Listed | undefined {
    return this.listed.find((listed) => listed.index === index)
  }

  /** Those of a name, or the one of a `name@id`. */
  named(name: string): Listed[] {
    return this.listed.filter(({ index }) => name === index.name || name === `${index.name}@${index.id}`)
  }

  /** The shortest name that stands for this index alone. */
  labelOf({ name, id }: Index): string {
    return this.named(name).length > 1 ? `${name}@${id}` : name
  }

  /** Without a progress, the index is gone. */
  with(index: Index, progress: Progress | undefined): Catalog {
    const listed = this.find(index) ? this.listed : [...this.listed, { index, state: 'ready' } as const]
    return new Catalog(
      listed.flatMap((one) => (one.index !== index ? one : progress ? { ...progress, index } : [])),
    )
  }

  /** Where its build has come to, if the index may still lack entries. */
  frontierOf(index: Index): Key | undefined {
    const listed = this.find(index)
    return listed?.state === 'building' && listed.next < index.prefix + PAST ? listed.next : undefined
  }

  /** Whether the index's build has yet to pass this fitted place. */
  awaits(index: Index, rank: Key): boolean {
    const next = this.frontierOf(index)
    return next !== undefined && rank >= next
  }

  /** The indexes that a writer of this key must keep up. */
  keeping(key: Key): Index[] {
    const indexes: Index[] = []
    for (const { index, state } of this.listed)
      if (state !== 'dropping' && contains(index.keys, key)) indexes.push(index)
    return indexes
  }
}

export const NO_INDEXES: Catalog = new Catalog([])
