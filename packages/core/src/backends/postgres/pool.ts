import { ignore } from '../../awaitable.ts'
import { setImmediate } from '../../clock.ts'

/** What ShelveDB uses of a client of `pg`. */
export interface PostgresClient {
  query(query: { text: string; values?: unknown[] | undefined; types: object }): Promise<unknown>
  release(destroy?: boolean): void
  on(event: 'error', listener: (error: Error) => void): unknown
  removeListener(event: 'error', listener: (error: Error) => void): unknown
  /** Whether it sends a query without waiting for the answer to the one before. */
  readonly pipeline?: boolean
  /** Whether it asks for every result in binary form, which `pg` then reads as text. */
  readonly binary?: boolean
  readonly connection?: { readonly stream?: { destroy(): void } }
  ref?(): void
  unref?(): void
}

/** What ShelveDB uses of a `pg.Pool`. Spelled out so that its types need no `@types/pg`. */
export interface PostgresPool {
  connect(): Promise<PostgresClient>
  readonly options?: { readonly max?: number | undefined }
}

export const sizeOf = (pool: PostgresPool): number => pool.options?.max ?? 10

type Emitter = Partial<
  Record<'on' | 'removeListener', (event: 'acquire', listener: typeof bridge) => unknown>
>

/** How many of our calls of `connect` are under way on each pool. */
const connecting = new WeakMap<PostgresPool, number>()

function bridge(client: PostgresClient): void {
  client.on('error', ignore)
  setImmediate(() => client.removeListener('error', ignore))
}

/**
 * A pool stops listening for a client's errors before a promise can deliver that client, and an error in between would
 * end the process. That happens when a server's farewell comes in the same read as its greeting. So while we wait,
 * each client that the pool hands out has a listener for the rest of that turn. The failure shows at its first query.
 */
export async function connect(pool: PostgresPool & Emitter): Promise<PostgresClient> {
  const others = connecting.get(pool) ?? 0
  if (others === 0) pool.on?.('acquire', bridge)
  connecting.set(pool, others + 1)
  try {
    return await pool.connect()
  } finally {
    const left = (connecting.get(pool) as number) - 1
    connecting.set(pool, left)
    if (left === 0) pool.removeListener?.('acquire', bridge)
  }
}

/** By the oid of a type. Any other type stays text. */
const PARSERS: Record<number, (text: string) => unknown> = {
  16: (bool) => bool === 't',
  17: (bytea) =>
    bytea.startsWith('\\x')
      ? Buffer.from(bytea.slice(2), 'hex')
      : Buffer.from(bytea.replace(/\\(\\|\d{3})/g, unescaped), 'latin1'),
}

/** For a server with `bytea_output = escape`. */
function unescaped(_escape: string, code: string): string {
  return code === '\\' ? code : String.fromCharCode(Number.parseInt(code, 8))
}

/** Goes with every query, since the app may have changed the parsers that `pg` uses by default. */
export const TYPES: object = { getTypeParser: (oid: number) => PARSERS[oid] ?? String }
