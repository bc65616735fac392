import { type Awaitable, after } from '../awaitable.ts'
import { quote } from '../errors.ts'
import { indexNamed } from '../indexes/naming.ts'
import { valueFrom } from '../indexes/order.ts'
import { count, distinct, newProgress, type Query, take, takeAll } from '../indexes/query.ts'
import { DEFINITIONS, type Key, keyToText } from '../kv/keys.ts'
import { assertOptions, assertWhole, guardArguments, kindOf } from './arguments.ts'
import { entryOf, iterate, type Pick, recordOf } from './cursor.ts'
import type { Handle, Need, Task } from './handle.ts'
import { INDEX_BOUNDS, INDEX_PAGE, INDEX_SCAN, type Question, questionFrom } from './index-arguments.ts'
import { type Found, IndexCursor } from './index-cursor.ts'
import type { IndexBounds, IndexPageOptions, IndexScanOptions } from './index-types.ts'
import { cursorAt, keyAt, pageLimit, rest } from './paging.ts'
import type { Records } from './records.ts'
import type { Page } from './types.ts'

type Run = Handle['run']

const FIRST_READS = [DEFINITIONS]
const MISSING = Symbol('missing')

/** The methods of an index that a store has too. */
export class IndexLookups {
  protected readonly run: Run
  readonly #name: string

  static {
    for (const name of ['find', 'page', 'count', 'distinct'])
      guardArguments(IndexLookups.prototype, name, name === 'find' ? 2 : 1, (_index, error) =>
        Promise.reject(error),
      )
  }

  constructor(name: unknown, run: Run) {
    if (typeof name !== 'string')
      throw new TypeError(`index takes the name of an index, not ${kindOf(name)}.`)
    this.#name = name
    this.run = run
  }

  find(
    where: unknown,
    options: { lock?: boolean | undefined } = {},
  ): Promise<[unknown, unknown] | undefined> {
    // It may come from a client, and must not stand for any record at all.
    if (where === undefined || (Array.isArray(where) && where.length === 0))
      throw new TypeError('find takes a value, or an array of at least one.')
    // Anything but options may stand there, such as the index that `Array.map` passes.
    if (typeof options === 'object') assertOptions(options, ['lock'])
    const { lock } = options
    if (lock && !(this instanceof IndexReader))
      throw new TypeError("A store's find would end its lock at once. Lock through a handle.")
    const first = (records: Records, query: Query) =>
      after(lock ? lockFirst(records, query) : undefined, () =>
        after(takeAll(records.transaction, query, 1), (found) =>
          after(entriesAt(records, query, found), ([entry]) => entry),
        ),
      )
    return this.#ask(questionFrom({ where }, INDEX_BOUNDS), first, lock ? 'be writer' : 'read')
  }

  distinct(options: IndexScanOptions<unknown> = {}): Promise<unknown[]> {
    const question = questionFrom(options, INDEX_SCAN)
    const limit = options.limit ?? Number.POSITIVE_INFINITY
    return this.#ask(question, async (records, query) => {
      if (query.lens.tupleEnd(query.group) > 0)
        throw new TypeError('distinct needs a field that where has left.')
      return (await distinct(records.transaction, query, limit)).map(valueFrom)
    })
  }

  count(bounds: IndexBounds<unknown> = {}): Promise<number> {
    return this.#ask(questionFrom(bounds, INDEX_BOUNDS), (records, query) =>
      count(records.transaction, query),
    )
  }

  page(options: IndexPageOptions<unknown> = {}): Promise<Page<unknown, unknown>> {
    const question = questionFrom(options, INDEX_PAGE)
    const [limit, last, { offset = 0 }] = [pageLimit(options), keyAt(options.cursor), options]
    assertWhole('offset', offset)
    return this.#ask(question, (records, whole) => {
      const { prefix } = whole.lens
      const query = rest(whole, last === undefined ? last : prefix + last)
      // One more than the limit tells whether this is the last page.
      return after(takeAll(records.transaction, query, offset + limit + 1), (found) => {
        const [place] = (found.length > offset + limit && found[offset + limit - 1]) || []
        return after(entriesAt(records, query, found.slice(offset, offset + limit)), (entries) => ({
          entries,
          cursor: place && cursorAt(place.slice(prefix.length)),
        }))
      })
    })
  }

  protected queryOf(question: Question, records: Records): Awaitable<Query> {
    return after(indexNamed(this.#name, records.indexes, records.transaction), question)
  }

  #ask<T>(
    question: Question,
    answer: (records: Records, query: Query) => Awaitable<T>,
    need: Need = 'read',
  ): Promise<T> {
    const task: Task<T> = (records) =>
      after(records.saveForIndexes(), () =>
        after(this.queryOf(question, records), (query) =>
          records.transaction.atOneMoment(() => answer(records, query)),
        ),
      )
    return this.run(need, task, FIRST_READS)
  }
}

/** What `shelf.index` returns. */
export class IndexReader extends IndexLookups {
  static {
    for (const name of ['keys', 'values', 'entries', 'records'])
      guardArguments(IndexReader.prototype, name, 1)
  }

  keys(options?: IndexScanOptions<unknown>): AsyncIterableIterator<unknown> {
    return this.#scan(options, false, ({ codec }, _query, { key }) => codec.fromKey(key))
  }

  values(options?: IndexScanOptions<unknown>): AsyncIterableIterator<unknown> {
    return this.#scanRecords(options, (records, key, record) => records.value(key, record))
  }

  entries(options?: IndexScanOptions<unknown>): AsyncIterableIterator<unknown> {
    return this.#scanRecords(options, entryOf)
  }

  records(options?: IndexScanOptions<unknown>): AsyncIterableIterator<unknown> {
    return this.#scanRecords(options, recordOf)
  }

  #scanRecords<T>(options: IndexScanOptions<unknown> | undefined, pick: Pick<T>): AsyncIterableIterator<T> {
    return this.#scan(options, true, (records, query, { key, record }) =>
      after(records.getFetched(key, record), (found) => {
        if (!found) throw stray(query, key)
        return pick(records, key, found)
      }),
    )
  }

  #scan<T>(
    options: IndexScanOptions<unknown> = {},
    values: boolean,
    pick: (records: Records, query: Query, found: Found) => Awaitable<T>,
  ): AsyncIterableIterator<T> {
    const question = questionFrom(options, INDEX_SCAN)
    const limit = options.limit ?? Number.POSITIVE_INFINITY
    const cursor = new IndexCursor((records) => this.queryOf(question, records), limit, values, pick)
    return iterate(cursor, (step) => this.run('read', step, FIRST_READS))
  }
}

/** Another record may be the first once the wait is over. Until that is settled, nothing counts as read. */
async function lockFirst(records: Records, query: Query): Promise<void> {
  for (let locked: Key | undefined; ; ) {
    const unused = { ...newProgress(), stopped: true }
    const [found] = await take(records.transaction, query, 1, unused)
    const key = found && query.lens.keyOf(found[0])
    if (key === undefined || key === locked) return
    await records.lock([key])
    locked = key
  }
}

function stray({ lens }: Query, key: Key): Error {
  return lens.damaged(`it lists ${quote(keyToText(key))}, which the shelf lacks`)
}

function entriesAt(records: Records, query: Query, found: [Key, Buffer][]): Awaitable<[unknown, unknown][]> {
  const keys = found.map(([place]) => query.lens.keyOf(place))
  return after(records.getMany(keys, MISSING), (values) =>
    keys.map((key, at): [unknown, unknown] => {
      if (values[at] === MISSING) throw stray(query, key)
      return [records.codec.fromKey(key), values[at]]
    }),
  )
}
