import { command, getRequestEvent } from '$app/server'
import { db } from '../../lib/server/db'
import { play } from '../../lib/server/scenes'
import { toolsOf } from '../../lib/server/tools'

export const act = command(
  'unchecked',
  db.action((query) => play(db, JSON.parse(query), toolsOf(getRequestEvent()))),
)
