import { describe } from 'vitest'
import { FRAMEWORKS } from '../support/frameworks.js'
import { requestSuite } from '../support/request-suite.js'
import { repeats } from '../support/shelves.js'

describe.each(repeats(FRAMEWORKS, ['hono']))('postgres, %s', (framework) =>
  requestSuite(framework, 'postgres'),
)
