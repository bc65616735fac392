export const RECORDS = 100_000

export const keyOf = (id) => `user:${id}`

/** About 200 bytes as JSON. */
export const recordOf = (id) => ({
  id,
  name: `User number ${id}`,
  email: `user${id}@example.com`,
  roles: ['reader', 'editor'],
  active: id % 3 > 0,
  visits: 0,
  created: 1_700_000_000_000 + id,
  bio: 'Keeps bees, repairs clocks and reads maps.',
})

/** A list in which the key of rank n stands 1/n as often as the first, by Zipf's law. Popular keys are not neighbours. */
export function byZipf(keys) {
  return keys.flatMap((_key, rank) =>
    Array(Math.round(keys.length / (rank + 1))).fill(keys[(rank * 7919) % keys.length]),
  )
}

export function* entriesOf(count, from = 0) {
  for (let id = from; id < count; id++) yield [keyOf(id), recordOf(id)]
}

export async function load(store, count) {
  await store.write(async (shelf) => {
    for (const [key, record] of entriesOf(count)) {
      await shelf.set(key, record)
      if (record.id % 100_000 === 99_999) await shelf.sync()
    }
  })
}
