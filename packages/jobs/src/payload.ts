import { fromJSON, ShelveError, toJSON } from '@shelvedb/core'
import type { Schema } from './types.ts'

/** What only a custom codec can store is left as it is, and so is what the store's codec will refuse. */
export function copyOf(data: unknown): unknown {
  try {
    return fromJSON(toJSON(data, { floats: true }))
  } catch {
    return data
  }
}

/** Returns the schema's output. A payload is stored as it was given, so that no transformation is applied twice. */
export async function checked(queue: string, schema: Schema, data: unknown): Promise<unknown> {
  const verdict = await schema['~standard'].validate(data)
  const { issues } = verdict
  if (!issues) return verdict.value
  const complaints = issues.slice(0, 5).map(({ message, path = [] }) => {
    const field = path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.')
    return field ? `${field}: ${message}` : message
  })
  const problem = `The payload does not fit the schema of the queue "${queue}": ${complaints.join('; ')}.`
  throw new ShelveError('SHELVE_INVALID_VALUE', problem, { issues })
}
