import { redirect } from '@sveltejs/kit'

export const toolsOf = ({ cookies, fetch }) => ({
  setCookie: (name, value) => cookies.set(name, value, { path: '/' }),
  redirect: () => redirect(303, '/'),
  fetch,
})
