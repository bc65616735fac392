import { describe } from 'vitest'
import { ALL_FRAMEWORKS, FRAMEWORKS } from '../support/frameworks.js'
import { requestSuite } from '../support/request-suite.js'
import { repeats } from '../support/shelves.js'

// A short run has Fastify with parallel writers, and Hono on PostgreSQL.
describe.each(repeats(ALL_FRAMEWORKS, ['express', 'koa', 'hapi']))('%s', (framework) =>
  requestSuite(framework, 'lmdb'),
)
describe.each(repeats(FRAMEWORKS, []))('%s in memory', (framework) => requestSuite(framework, 'memory'))
