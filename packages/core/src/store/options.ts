import type { BackendName } from '../backends/contract.ts'
import { isURL } from '../backends/filename.ts'
import type { PostgresPool } from '../backends/postgres/pool.ts'
import { placeOf, type Target } from '../backends/target.ts'
import { legacyDecoder } from '../codecs/pickle/text.ts'
import type { CodecChoice } from '../codecs/record.ts'
import { isPlainObject } from '../codecs/trail.ts'
import { type Definition, definitionsFrom } from '../indexes/definition.ts'
import { assertOptions, type Flag, isFlag } from '../shelf/arguments.ts'
import type { IndexOptions } from '../shelf/index-types.ts'
import { isSchema, type Schemas } from '../shelf/schema.ts'
import type { ValueSettings } from '../shelf/value-codec.ts'
import type { EngineSettings } from '../tx/engine.ts'

interface AllOptions {
  /** A path, a `file:` URL, `:memory:` or a `postgres://` URL. Default: `SHELVE_FILENAME`, else `shelve.db`. */
  filename: string | URL
  /**
   * How the shelf is opened at the start: `r` makes the store read-only, `w` needs the shelf to exist, `c` creates
   * it if it is missing, and `n` empties it. Default: `SHELVE_FLAG`, else `c`.
   */
  flag: Flag
  /** The pickle protocol, 0 to 5, or -1 for the highest. Giving it selects the pickle codec. */
  protocol: number
  /** Keeps the objects that a transaction reads, and saves those that were changed in place. Default: false. */
  writeback: boolean
  /**
   * The file that is locked. All who share a shelf must use the same one. Default: the shelf's real path and
   * `.lock`.
   */
  lockfile: string | URL
  /** How the shelf is stored. Default: an existing file's own format, and `lmdb` for a new file. */
  backend: BackendName
  /** The permissions of every file that is created, less the umask. Default: `0o666`. */
  mode: number
  /** How values become bytes. Default: `pickle` in Python's formats, else `structured`. */
  codec: CodecChoice
  /** The encoding of Python 2's `str` values, or `bytes` to leave them as bytes. Default: `utf-8`. */
  encoding: string
  /**
   * With `snapshot`, readers and writers never wait for each other. With `lock` they do. Default: `snapshot` on
   * lmdb, memory and postgres, else `lock`.
   */
  readers: 'snapshot' | 'lock'
  /** `parallel` lets writers run side by side, and checks each at its commit. Default: `SHELVE_WRITERS`, else `single`. */
  writers: 'single' | 'parallel'
  /** With `relaxed`, commits are quicker, but a power cut may lose the last ones. Default: `full`. */
  durability: 'full' | 'relaxed'
  /** The longest wait for a lock, in milliseconds. Default: 10,000. */
  lockTimeout: number
  /** Milliseconds after which a request's open transaction is rolled back. Default: 30,000. */
  maxHold: number
  /** The most bytes that a value may have as stored. Default: 64 MiB. */
  maxValueSize: number
  /**
   * The most bytes that a transaction's uncommitted writes may have. Each key that `clear` deletes from a range counts,
   * and the entries of indexes do not. Default: 512 MiB.
   */
  maxTransactionSize: number
  /** The most transactions that may wait for a lock. Any more fail at once. Default: 100,000. */
  maxWaiting: number
  /** Standard Schemas, such as those of Zod, by key or `prefix*`. A value that its schema refuses is not stored. */
  schema: Schemas
  /**
   * Indexes by their names, such as `{ email: { keys: 'user:*', by: 'email' } }`. A new one is built before the store is
   * ready. With the flag `n` of `open` it must fit the old records too, as their deletion can be rolled back.
   */
  indexes: Readonly<Record<string, IndexOptions>>
  /** Chooses one of several shelves at `filename`: a table in PostgreSQL, or else the file `filename@shelf`. */
  shelf: string
  /**
   * The app's own `pg.Pool`, in place of a URL. Pass the pool itself: a wrapper with only `connect` hides its events, and
   * a connection that the server ends can then end the process.
   */
  pool: PostgresPool
}

/** The options of `createStore`, `open` and the adapters. An option wins over its environment variable. */
export type Options = { [Name in keyof AllOptions]?: AllOptions[Name] | undefined }

export type Settings = Target &
  ValueSettings &
  EngineSettings & { maxHold: number; indexes: Definition[] | undefined }

const HIGHEST_PROTOCOL = 5

type Rule = [expected: string, accepts: (value: unknown) => boolean]

const oneOf = (...choices: string[]): Rule => [
  `one of ${choices.join(', ')}`,
  (value) => choices.includes(value as string),
]
const whole = (min: number, max: number): Rule => [
  `a whole number from ${min} to ${max}`,
  (value) => Number.isInteger(value) && (value as number) >= min && (value as number) <= max,
]
const has = (value: unknown, method: string) =>
  typeof (value as Record<string, unknown> | null)?.[method] === 'function'
const text: Rule = [
  'a string that is not empty',
  (value) => typeof value === 'string' && value !== '' && !value.includes('\0'),
]
const place: Rule = ['a path or a URL', (value) => isURL(value) || text[1](value)]
const milliseconds: Rule = [
  'a number of milliseconds, 0 or more',
  (value) => typeof value === 'number' && value >= 0,
]

function isEncoding(value: unknown): boolean {
  try {
    return typeof value === 'string' && legacyDecoder(value) !== undefined
  } catch {
    return false
  }
}

const RULES: Record<keyof AllOptions, Rule> = {
  filename: place,
  flag: ['one of r, w, c, n', isFlag],
  protocol: whole(-1, HIGHEST_PROTOCOL),
  writeback: ['true or false', (value) => typeof value === 'boolean'],
  lockfile: place,
  backend: oneOf('lmdb', 'sqlite3', 'gnu', 'ndbm', 'dbhash', 'dumb', 'memory', 'postgres'),
  mode: whole(0, 0o777),
  codec: [
    'structured, json, pickle or { encode, decode }',
    (value) =>
      ['structured', 'json', 'pickle'].includes(value as string) ||
      (has(value, 'encode') && has(value, 'decode')),
  ],
  encoding: ['the name of an encoding, or bytes', isEncoding],
  readers: oneOf('snapshot', 'lock'),
  writers: oneOf('single', 'parallel'),
  durability: oneOf('full', 'relaxed'),
  lockTimeout: milliseconds,
  maxHold: milliseconds,
  // PostgreSQL sends a value as hex text, which must fit in a JavaScript string.
  maxValueSize: whole(1, 250 * 2 ** 20),
  maxTransactionSize: whole(1, 2 ** 31),
  maxWaiting: whole(0, 2 ** 31),
  schema: [
    'an object of Standard Schemas by key',
    (value) =>
      typeof value === 'object' && value !== null && !isSchema(value) && Object.values(value).every(isSchema),
  ],
  indexes: [
    'an object of indexes by name',
    (value) => typeof value === 'object' && value !== null && isPlainObject(value),
  ],
  shelf: text,
  pool: ['a pg.Pool', (value) => has(value, 'connect') && !has(value, 'escapeLiteral')],
}

export const OPTION_NAMES: readonly string[] = Object.keys(RULES)

const BOOLEANS = new Map(
  Object.entries({ true: true, 1: true, yes: true, on: true, false: false, 0: false, no: false, off: false }),
)

const VARIABLES: { [Name in keyof AllOptions]?: (text: string) => unknown } = {
  filename: String,
  flag: String,
  protocol: (value) => (/^-?\d+$/.test(value) ? Number(value) : value),
  writeback: (value) => BOOLEANS.get(value.toLowerCase()) ?? value,
  lockfile: String,
  backend: String,
  writers: String,
}

/** The options, checked, with the environment filling in for those not given. */
function gather(options: Options, environment: NodeJS.ProcessEnv): Options {
  assertOptions(options, OPTION_NAMES)
  const gathered: Record<string, unknown> = {}
  for (const name of OPTION_NAMES as (keyof AllOptions)[]) {
    const variable = `SHELVE_${name.toUpperCase()}`
    const written = environment[variable]
    const given = options[name] !== undefined
    const value = given ? options[name] : written ? VARIABLES[name]?.(written) : undefined
    const [expected, accepts] = RULES[name]
    if (value !== undefined && !accepts(value)) {
      // A file name may be a URL with a password.
      const shown =
        name === 'filename' || typeof value === 'object'
          ? ''
          : `, not ${String(value).replace(/:\/\/.*/s, '://...')}`
      throw new TypeError(`${given ? `The option ${name}` : variable} must be ${expected}${shown}.`)
    }
    gathered[name] = value
  }
  return gathered
}

export function settingsFrom(options: Options, environment: NodeJS.ProcessEnv = process.env): Settings {
  const given = gather(options, environment)
  if (options.protocol !== undefined && (options.codec ?? 'pickle') !== 'pickle') {
    throw new TypeError('The option protocol selects the pickle codec, so it cannot go with another codec.')
  }
  if (given.pool && options.filename !== undefined) throw new TypeError('Give filename or pool, not both.')
  return {
    ...placeOf(given),
    flag: given.flag ?? 'c',
    protocol: given.protocol === -1 ? HIGHEST_PROTOCOL : given.protocol,
    writeback: given.writeback ?? false,
    mode: given.mode ?? 0o666,
    codec: given.codec ?? (given.protocol === undefined ? undefined : 'pickle'),
    encoding: given.encoding ?? 'utf-8',
    readers: given.readers,
    parallel: given.writers === 'parallel' && given.flag !== 'r',
    durability: given.durability ?? 'full',
    lockTimeout: given.lockTimeout ?? 10_000,
    maxHold: given.maxHold ?? 30_000,
    maxValueSize: given.maxValueSize ?? 64 * 2 ** 20,
    maxTransactionSize: given.maxTransactionSize ?? 512 * 2 ** 20,
    maxWaiting: given.maxWaiting ?? 100_000,
    schema: given.schema,
    indexes: given.indexes && definitionsFrom(given.indexes),
    shelf: given.shelf,
    pool: given.pool,
  }
}
