import { db } from '../../lib/server/db'
import { api } from '../../lib/server/scenes'
import { toolsOf } from '../../lib/server/tools'

export const GET = (event) => api(db, event.request, toolsOf(event))
export const POST = GET
