/** What ShelveDB uses of a client of `pg`. */
export interface PostgresClient {
  query(query: { text: string; values?: unknown[] | undefined; types: object }): Promise<unknown>
  release(destroy?: boolean): void
  on(event: 'error', listener: (error: Error) => void): unknown
  removeListener(event: 'error', listener: (error: Error) => void): unknown
  /** Whether it sends a query without waiting for the answer to the one before. */
  readonly pipeline?: boolean
  readonly connection?: { readonly stream?: { destroy(): void } }
  ref?(): void
  unref?(): void
}

/** What ShelveDB uses of a `pg.Pool`. Spelled out so that its types need no `@types/pg`. */
export interface PostgresPool {
  connect(): Promise<PostgresClient>
  readonly options?: { readonly max?: number | undefined }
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
