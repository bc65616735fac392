/** What ShelveDB uses of a client of `pg`. */
export interface PostgresClient {
  query(text: string, values?: unknown[]): Promise<unknown>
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
