import { building } from '$app/env'
import { db } from './db'
import { startWorker } from './scenes'

export const init = () => building || startWorker(db)
