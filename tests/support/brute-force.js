// What an index should answer, worked out from the records each time, and with nothing of ShelveDB's own.

const kindOf = (value) =>
  [
    value === null,
    value === false,
    value === true,
    typeof value === 'number' || typeof value === 'bigint',
    value instanceof Date,
    typeof value === 'string',
    value instanceof Uint8Array,
  ].indexOf(true)

export function compare(a, b) {
  if (kindOf(a) !== kindOf(b)) return kindOf(a) - kindOf(b)
  if (kindOf(a) >= 5) return Buffer.compare(Buffer.from(a), Buffer.from(b))
  return a < b ? -1 : a > b ? 1 : 0
}

const compareAll = (a, b) => a.map((value, at) => compare(value, b[at])).find(Boolean) ?? 0
const folder =
  ({ ignoreCase }) =>
  (value) =>
    ignoreCase && typeof value === 'string' ? value.toLowerCase() : value

function rowsOf(index, value) {
  let rows = [[]]
  for (const [at, field] of [index.by].flat().entries()) {
    const found = field
      .replace('[]', '')
      .split('.')
      .reduce((part, name) => part?.[name], value)
    const missing = at === 0 ? [] : [null]
    const items = (found === undefined ? missing : field.endsWith('[]') ? found : [found]).map(folder(index))
    const distinct = items.filter(
      (item, place) => items.findIndex((other) => compare(item, other) === 0) === place,
    )
    rows = rows.flatMap((row) => distinct.map((item) => [...row, item]))
  }
  return rows
}

/** `records` are pairs of a key and a value. */
export function entriesIn(index, records) {
  return records
    .filter(([key]) => key.startsWith(index.keys.slice(0, -1)))
    .flatMap(([key, value]) => rowsOf(index, value).map((row) => ({ row, key, value })))
}

function matches(index, records, { where, prefix, start, end, reverse } = {}) {
  const fold = folder(index)
  const leading = (where === undefined ? [] : Array.isArray(where) ? where : [where]).map(fold)
  const begins = (value) =>
    kindOf(value) === kindOf(prefix) && Buffer.from(value).indexOf(Buffer.from(fold(prefix))) === 0
  const found = entriesIn(index, records)
    .filter(({ row }) => {
      const next = row[leading.length]
      return (
        compareAll(leading, row) === 0 &&
        (prefix === undefined || begins(next)) &&
        (start === undefined || compare(next, fold(start)) >= 0) &&
        (end === undefined || compare(next, fold(end)) < 0)
      )
    })
    .sort((a, b) => compareAll([...a.row, a.key], [...b.row, b.key]))
    .map((entry) => ({ ...entry, next: entry.row[leading.length] }))
  return reverse ? found.reverse() : found
}

export const answer = (...args) => matches(...args).map(({ key, value }) => [key, value])

export const distinctIn = (...args) =>
  matches(...args)
    .map(({ next }) => next)
    .filter((value, at, all) => at === 0 || compare(all[at - 1], value) !== 0)

/** Whether any of `keys` shares a value of a unique index with another record. */
export function hasDuplicate(indexes, records, keys) {
  return Object.values(indexes).some((index) => {
    const entries = index.unique ? entriesIn(index, records).filter(({ row }) => !row.includes(null)) : []
    const isTwin = (one) =>
      entries.some((other) => other.key !== one.key && compareAll(one.row, other.row) === 0)
    return entries.some((one) => keys.includes(one.key) && isTwin(one))
  })
}
