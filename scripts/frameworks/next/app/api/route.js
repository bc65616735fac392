import { cookies } from 'next/headers'
import { redirect } from 'next/navigation'
import { db } from '../../db'
import { api } from '../../scenes'

const tools = {
  setCookie: async (name, value) => (await cookies()).set(name, value),
  redirect: () => redirect('/'),
}

export const GET = db.handler((request) => api(db, request, tools))
export const POST = GET
