import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { createStore } from '@shelvedb/core'

// What starting workers and one-off commands do to a shelf that is in use. This runs in an actor.

/** Opens and closes the shelf `times` times. With `abandon`, the last store is left open. */
export async function reopen(options, times, abandon) {
  for (let left = times; left > 0; left--) {
    const store = createStore(options)
    await store.read((shelf) => shelf.has('any key'))
    if (left > 1 || !abandon) await store.close()
  }
}

/** Does the same in a thread, which then exits. */
export async function reopenInThread(...args) {
  const source = `import(${JSON.stringify(import.meta.url)}).then(({ reopen }) => reopen(...${JSON.stringify(args)}))`
  await once(new Worker(source, { eval: true }), 'exit')
}
