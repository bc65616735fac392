import { db } from '../db'
import { api } from '../scenes'

export default fromWebHandler(db.handler((request) => api(db, request)))
