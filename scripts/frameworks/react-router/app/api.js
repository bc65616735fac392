import { redirect } from 'react-router'
import { db } from './db.server'
import { api } from './scenes'

const tools = {
  redirect() {
    throw redirect('/')
  },
}

export const loader = ({ request }) => api(db, request, tools)
export const action = loader
