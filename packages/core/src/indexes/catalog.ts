import { damaged } from '../errors.ts'
import type { Changes } from '../kv/changes.ts'
import { DAMAGED } from '../kv/damage.ts'
import { contains, DEFINITIONS, type Key } from '../kv/keys.ts'
import type { Definition } from './definition.ts'
import type { Index } from './entries.ts'

/**
 * An index that is `building` has the entries of exactly those records whose keys come before `next`. One that is `ready`
 * has them all. Nobody keeps up one that is `dropping`.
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

  /** The indexes that must have the entries of this key's record. */
  keeping(key: Key): Index[] {
    const indexes: Index[] = []
    for (const one of this.listed) {
      const reached = one.state === 'building' ? key < one.next : one.state === 'ready'
      if (reached && contains(one.index.keys, key)) indexes.push(one.index)
    }
    return indexes
  }
}

export const NO_INDEXES: Catalog = new Catalog([])
