import { db } from '../../lib/server/db'
import { play } from '../../lib/server/scenes'
import { toolsOf } from '../../lib/server/tools'
import { visit } from '../visits.remote'
import { act } from './play.remote'

// A browser has these addresses in its script.
export const load = () => ({ remote: `act=${act.__.id};visit=${visit.__.id};` })

export const actions = {
  default: db.action(async (event) => ({
    result: await play(db, Object.fromEntries(await event.request.formData()), toolsOf(event)),
  })),
}
