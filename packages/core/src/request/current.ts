import type { Flag } from '../shelf/arguments.ts'
import { type Caller, callers } from '../store/caller.ts'
import type { Scope } from './scope.ts'
import type { RequestShelf, SchemaOf } from './types.ts'

// This file imports nothing else of the request layer, which loads node:http. A script that serves nothing starts faster.

/** The innermost scope, from a caller outwards. */
export function scopeFrom(innermost: Caller | undefined): Scope | undefined {
  let caller = innermost
  while (caller && !('mounted' in caller)) caller = caller.outer
  return caller as Scope | undefined
}

/**
 * Returns the current request's handle from anywhere in its call chain. The default flag makes the request a writer,
 * so pass `r` if you only read. `name` is the adapter's option of that name.
 */
export function getShelve<Name extends string = 'shelve'>(
  flag: Flag = 'c',
  name?: Name,
): Promise<RequestShelf<SchemaOf<Name>>> {
  const scope = scopeFrom(callers.getStore())?.named(name ?? 'shelve')
  if (scope) return scope.shelf.open(flag) as Promise<unknown> as Promise<RequestShelf<SchemaOf<Name>>>
  const problem = `getShelve found no request with a handle named "${name ?? 'shelve'}".`
  return Promise.reject(
    new TypeError(`${problem} Mount the adapter before the route; outside a request, use a store.`),
  )
}
