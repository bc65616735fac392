import { type Job, queue } from '@shelvedb/jobs'
import { z } from 'zod'

const Welcome = z.object({ to: z.string(), name: z.string() })

/** A job is stored with the sign-up, so a mail goes out if, and only if, the user exists. */
export const welcomeMail = queue('welcome', { schema: Welcome })

/** A real app would call its mail service here, with `id` as the idempotency key. */
export function sendWelcome({ data }: Job<z.infer<typeof Welcome>>): void {
  console.log(`Mail to ${JSON.stringify(data.to)}: Welcome to Conduit, ${JSON.stringify(data.name)}!`)
}
