import { describe } from 'vitest'
import { FRAMEWORKS } from '../support/frameworks.js'
import { requestSuite } from '../support/request-suite.js'
import { NATIVE_BACKENDS, repeats } from '../support/shelves.js'

const all = NATIVE_BACKENDS.flatMap((backend) => FRAMEWORKS.map((framework) => [framework, backend]))

describe.each(repeats(all, [['fastify', 'lmdb']]))('%s on %s', (framework, backend) =>
  requestSuite(framework, backend, 'parallel'),
)
