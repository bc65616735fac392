const URL_PARTS =
  /^(postgres(?:ql)?:\/\/)(?:([^/?#]*)@)?((?:\[[^\]]*\]|[^:/?#@]*)(?::\d+)?)(\/[^?#@]*)?(?:\?([^#]*))?$/i

export interface Address {
  /** For `pg`: without the shelf and `max`. */
  connectionString: string
  /** For messages: without the password, and without the query, which may hold one. */
  shown: string
  shelf: string | undefined
  /** The size of the pool. */
  max: number | undefined
}

export function parseAddress(url: string): Address {
  const [, scheme, credentials, host, database = '', query = ''] = URL_PARTS.exec(url) ?? []
  const parameters = new URLSearchParams(query)
  if (!scheme || [...parameters.keys()].some((name) => name.includes('@'))) {
    // The URL is not repeated: a stray character in its password is the usual reason.
    throw new TypeError(
      'The PostgreSQL URL is not valid. Percent-encode any "/", "?" or "#" in its password.',
    )
  }
  const max = parameters.get('max')
  if (max !== null && !/^[1-9]\d{0,3}$/.test(max))
    throw new TypeError(
      'In a PostgreSQL URL, max is the size of the pool, and must be a whole number from 1 to 9999.',
    )
  const rest = query.split('&').filter((pair) => pair && !/^(shelf|max)=/.test(pair))
  const user = credentials?.split(':')[0]
  return {
    connectionString: url.replace(/\?.*/s, '') + (rest.length > 0 ? `?${rest.join('&')}` : ''),
    shown: `${scheme}${user ? `${user}@` : ''}${host}${database}`,
    shelf: parameters.get('shelf') ?? undefined,
    max: max === null ? undefined : Number(max),
  }
}
