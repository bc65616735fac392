import type { Options, StoredIndex } from '@shelvedb/core'

/** Without the `@id` that tells indexes of one name apart. */
export function nameOf({ name }: StoredIndex): string {
  return name.replace(/@.*/s, '')
}

/** Equal for the same index in any shelf. */
export function identityOf(index: StoredIndex): string {
  return JSON.stringify([nameOf(index), index.keys, index.by, index.unique, index.ignoreCase])
}

/** The option `indexes` that declares these. It has room for one of each name, and takes the oldest. */
export function declaring(indexes: StoredIndex[]): Options['indexes'] {
  const oldest = indexes.filter((index) => index === indexes.find((one) => nameOf(one) === nameOf(index)))
  return Object.fromEntries(
    oldest.map((index) => {
      const { keys, by, unique, ignoreCase } = index
      return [nameOf(index), { keys, by, unique, ignoreCase }]
    }),
  )
}
