'use server'
import { cookies } from 'next/headers'
import { redirect } from 'next/navigation'
import { db } from '../../db'
import { play } from '../../scenes'

const tools = {
  setCookie: async (name, value) => (await cookies()).set(name, value),
  redirect: () => redirect('/'),
}

export const act = db.action((given) =>
  play(db, given instanceof FormData ? Object.fromEntries(given) : given, tools),
)
