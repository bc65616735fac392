import { codeOf } from '../../errors.ts'
import { type Key, keyBytes, PREFIXES, type Range } from '../../kv/keys.ts'
import { NO_BYTES, PAGE_BYTES, type Reads } from '../../kv/pages.ts'
import type { Server } from './connection.ts'
import { type Keeper, RUINED } from './keeper.ts'
import { type Counted, LARGEST_AHEAD, type OwnRow, type Row, type Rows, type Wanted } from './rows.ts'
import type { Tables } from './tables.ts'

/*
 * A cursor has a snapshot of its own, which the server drops when it is closed, and a transaction may have any number. This
 * one never ends, and works out each row only when that is fetched. The row answers whatever question the transaction's
 * settings hold at that moment. It packs the rows that it finds, each as the lengths of its key and its value, and then both.
 */

interface Question {
  keys?: readonly Key[]
  range?: Range
  /** How many of the range's rows to give from its start, to give from its end, and to count. */
  up?: number
  down?: number
  count?: number
  /** Of a larger value only the length comes. */
  largest: number
}
type Answer = { answer: Buffer | null; version: string | null; keys: string | null }
type Sized = Row & { size: number }
type Found = Answer & { rows: Sized[] }

/** An answer is one text of hex digits, which has a limit in V8. */
const ANSWER_BYTES = 32 * 2 ** 20

const setting = (name: string, type: string) => `(current_setting('shelvedb.${name}')::${type}[])`
const [KEYS, RANGE, SIZES] = [setting('keys', 'bytea'), setting('range', 'bytea'), setting('sizes', 'int')]
const arrayOf = (keys: readonly Key[]) =>
  `E'{${keys.map((key) => `\\\\\\\\x${keyBytes(key).toString('hex')}`).join()}}'`

function declaration({ entries, row, format }: Tables): string {
  const within = `FROM ${entries} WHERE key >= ${RANGE}[1] AND key < ${RANGE}[2] ORDER BY key`
  const found = `SELECT key, value, ${format > 1 ? 'keys' : 'NULL::bigint AS keys'} FROM ${entries} WHERE key = ANY(${KEYS})
    UNION ALL (SELECT key, value, NULL ${within} LIMIT ${SIZES}[1])
    UNION ALL (SELECT key, value, NULL ${within} DESC LIMIT ${SIZES}[2])
    UNION ALL SELECT (array_agg(key))[count(*)], '', nullif(count(*), 0) FROM (SELECT key ${within} LIMIT ${SIZES}[3]) AS counted`
  const packed = `int4send(length(key)) || int4send(length(value)) || key || CASE WHEN length(value) <= ${SIZES}[4] THEN value ELSE '' END`
  // `turn` makes the server run the subquery again for each row.
  return `NO SCROLL CURSOR FOR SELECT (SELECT version ${row}) AS version, answer, keys
    FROM (SELECT generate_series(1, 9000000000000000000) AS turn) AS turns,
    LATERAL (SELECT string_agg(${packed}, '') AS answer, max(keys) AS keys FROM (${found}) AS found WHERE turn > 0) AS answers`
}

function putting({ keys = [], range, up = 0, down = 0, count = 0, largest }: Question): string {
  const settings = {
    keys: arrayOf(keys),
    range: arrayOf([range?.start ?? '', range?.end ?? '']),
    sizes: `'{${[up, down, count, largest].map(Math.floor).join()}}'`,
  }
  return `SELECT ${Object.entries(settings).map(([name, value]) => `set_config('shelvedb.${name}', ${value}, true) IS NULL`)}`
}

function unpack(answer: Buffer | null, largest: number): Sized[] {
  const rows: Sized[] = []
  for (let at = 0; answer && at < answer.length; ) {
    const [start, size] = [at + 8 + answer.readUInt32BE(at), answer.readUInt32BE(at + 4)]
    const end = size <= largest ? start + size : start
    // A copy, as a record that is kept would otherwise keep the whole answer.
    const value = size <= largest ? Buffer.from(answer.subarray(start, end)) : null
    rows.push({ key: answer.toString('latin1', at + 8, start), value, size })
    at = end
  }
  return rows
}

/** A snapshot's rows, through a cursor on a keeper. */
export class CursorRows implements Rows {
  readonly keeper: Keeper
  readonly tables: Tables
  /** The shelf's version in the snapshot. */
  version: string | null = null
  #name: string | undefined
  #users = 0

  constructor(keeper: Keeper, tables: Tables) {
    this.keeper = keeper
    this.tables = tables
  }

  get failure(): Error | undefined {
    return this.keeper.failure
  }

  /** Takes the snapshot, and fetches the keys ahead. Undefined if the tables are no longer the shelf's. */
  async open(ahead: () => Key[], asker: Server): Promise<Row[] | undefined> {
    const name = this.keeper.nameCursor()
    const { version, rows } = await this.#fetch(
      () => ({ keys: ahead(), largest: LARGEST_AHEAD }),
      name,
      asker,
    )
    this.#name = name
    this.version = version
    return version === null ? undefined : rows
  }

  /** As `open`, for a snapshot that has been taken. Undefined if it is no longer the newest state. */
  async confirm(ahead: () => Key[]): Promise<Row[] | undefined> {
    const [{ rows }, { answer }] = await Promise.all([
      this.#ask(() => ({ keys: ahead(), largest: LARGEST_AHEAD })),
      this.keeper.ask<{ answer: string }>(
        'read',
        () => `SELECT (SELECT version ${this.tables.row}) AS answer`,
      ),
    ])
    return answer === this.version ? rows : undefined
  }

  retain(): this {
    this.#users++
    return this
  }

  release(): void {
    if (--this.#users === 0 && this.#name) this.keeper.closeCursor(this.#name)
  }

  async get(wanted: () => Wanted): Promise<Row[]> {
    const { rows } = await this.#ask(() => {
      const { keys } = wanted()
      return { keys, largest: ANSWER_BYTES / keys.length }
    })
    return this.#completed(rows)
  }

  async page(range: Range, limit: number, reads: Reads): Promise<Row[]> {
    const largest = reads === 'values' ? PAGE_BYTES / limit : 0
    const { rows } = await this.#ask(() => ({ range, [range.reverse ? 'down' : 'up']: limit, largest }))
    if (reads === 'keys') return rows.map(({ key }) => ({ key, value: NO_BYTES }))
    return this.#completed(firstOf(rows, PAGE_BYTES))
  }

  async count(range: Range, count: number): Promise<Counted> {
    const { rows, keys } = await this.#ask(() => ({ range, count, largest: 0 }))
    return { count: Number(keys), last: rows[0]?.key }
  }

  async own(): Promise<OwnRow> {
    const { rows, keys, version } = await this.#ask(() => ({ keys: [PREFIXES.backend], largest: PAGE_BYTES }))
    return { version: version as string, value: rows[0]?.value ?? null, keys }
  }

  /** A read that the server refuses, as of a damaged page, ruins its cursor. A new one will do if nothing has been committed since. */
  async #ask(question: () => Question): Promise<Found> {
    let asked: Question | undefined
    const once = () => (asked ??= question())
    try {
      return await this.#fetch(once)
    } catch (error) {
      if (codeOf((error as Error).cause) !== RUINED) throw error
    }
    const [{ refusal }, name] = [this.keeper, this.keeper.nameCursor()]
    const found = await this.#fetch(once, name)
    const serves = found.version === this.version && this.#users > 0
    this.keeper.closeCursor(serves ? (this.#name as string) : name)
    if (!serves) throw refusal
    this.#name = name
    return found
  }

  /** With a name, from a new cursor. */
  async #fetch(question: () => Question, fresh?: string, asker?: Server): Promise<Found> {
    let largest = 0
    const found = await this.keeper.ask<Answer>(
      'read',
      () => {
        const asked = question()
        largest = asked.largest
        // It must not wait long for a table, as all else on the keeper would wait too.
        const declare = fresh
          ? `SET LOCAL lock_timeout = 10; DECLARE ${fresh} ${declaration(this.tables)}; SET LOCAL lock_timeout = 0;`
          : ''
        return `${putting(asked)}; ${declare} FETCH ${fresh ?? this.#name}`
      },
      asker,
    )
    return { ...found, rows: unpack(found.answer, largest) }
  }

  /** Fetches the values that were too large to come along. */
  async #completed(rows: Sized[]): Promise<Row[]> {
    for (const lacking = rows.filter(({ value }) => !value); lacking.length > 0; ) {
      const first = firstOf(lacking, ANSWER_BYTES)
      // The largest value that a shelf takes fits an answer only alone.
      const huge = first.length > 1 && (first.at(-1) as Sized).size > ANSWER_BYTES
      const lot = lacking.splice(0, first.length - Number(huge))
      const whole = await this.#ask(() => ({ keys: lot.map(({ key }) => key), largest: 2 ** 31 - 1 }))
      const values = new Map(whole.rows.map(({ key, value }) => [key, value]))
      for (const row of lot) row.value = values.get(row.key) ?? null
    }
    return rows
  }
}

/** Up to the row that takes them past that size. */
function firstOf(rows: Sized[], bytes: number): Sized[] {
  let [count, left] = [0, bytes]
  while (count < rows.length && left > 0) left -= (rows[count++] as Sized).size
  return rows.slice(0, count)
}
