/** A pickle can name one long text or integer thousands of times. This does the `work` once for each. */
export function onceEach<T, R>(work: (value: T) => R): (value: T) => R {
  let results: Map<T, R> | undefined
  return (value) => {
    results ??= new Map()
    if (!results.has(value)) results.set(value, work(value))
    return results.get(value) as R
  }
}
