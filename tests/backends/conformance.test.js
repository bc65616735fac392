import { backendSuite } from '../support/backend-suite.js'
import { BACKENDS, forBackends, NATIVE_BACKENDS, newShelf, repeats } from '../support/shelves.js'

forBackends(repeats(BACKENDS, ['lmdb', 'memory', 'postgres', 'dumb']), (backend) => {
  backendSuite(() => newShelf(backend), {
    persistent: backend !== 'memory',
    snapshots: NATIVE_BACKENDS.includes(backend),
  })
})
