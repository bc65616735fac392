import { describe } from 'vitest'
import { ALL_FRAMEWORKS, FRAMEWORKS } from '../support/frameworks.js'
import { requestSuite } from '../support/request-suite.js'
import { repeats } from '../support/shelves.js'

// A short run has Hono on PostgreSQL instead.
describe.each(repeats(ALL_FRAMEWORKS, ['express', 'fastify', 'koa', 'hapi']))('%s', (framework) =>
  requestSuite(framework, 'lmdb'),
)
describe.each(repeats(FRAMEWORKS, []))('%s in memory', (framework) => requestSuite(framework, 'memory'))
