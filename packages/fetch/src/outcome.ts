/** How the app's code ended, and the status by which its transaction is judged. */
export type Outcome<T> = { status: number } & ({ value: T } | { thrown: unknown })

const FAILED = 500
const REDIRECTED = 303

const redirects = (status: unknown) => typeof status === 'number' && status >= 300 && status < 400

/** Servers put subclasses of their own in the place of `Response`, so `instanceof` cannot tell. */
export function isResponse(value: unknown): value is Response {
  const { status, arrayBuffer } = Object(value)
  return typeof status === 'number' && typeof arrayBuffer === 'function'
}

/** React Router throws a `Response` or its `data`, Next.js an error with a `digest`, and SvelteKit an object with a `location`. */
function isRedirect(thrown: unknown): boolean {
  const { digest, status, location, type, init } = Object(thrown)
  if (type === 'DataWithResponseInit') return redirects(init?.status)
  if (typeof digest === 'string' && digest.startsWith('NEXT_REDIRECT;')) return true
  return redirects(status) && (typeof location === 'string' || isResponse(thrown))
}

/** Anything but a response, and `Response.error()` too, is a failure of the handler. */
export const statusOfResponse = (value: unknown): number => (isResponse(value) && value.status) || FAILED

export async function outcomeOf<T>(
  work: () => T | PromiseLike<T>,
  statusOf: (value: T) => number,
): Promise<Outcome<T>> {
  try {
    const value = await work()
    return { value, status: statusOf(value) }
  } catch (thrown) {
    return { thrown, status: isRedirect(thrown) ? REDIRECTED : FAILED }
  }
}

export function replay<T>(outcome: Outcome<T>): T {
  if ('thrown' in outcome) throw outcome.thrown
  return outcome.value
}
