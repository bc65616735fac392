import { type Awaitable, adopt, after } from '../awaitable.ts'
import { fault, type Issue, quote, warn } from '../errors.ts'

type Verdict =
  { readonly value: unknown; readonly issues?: undefined } | { readonly issues: readonly Issue[] }

/** What ShelveDB uses of a Standard Schema (standardschema.dev), as Zod, Valibot and ArkType make them. */
export interface StandardSchema {
  readonly '~standard': {
    readonly validate: (value: unknown) => Verdict | Promise<Verdict>
    readonly types?: { readonly input: unknown; readonly output: unknown } | undefined
  }
}

export type Schemas = Readonly<Record<string, StandardSchema>>

export function isSchema(value: unknown): value is StandardSchema {
  return typeof (value as StandardSchema | undefined)?.['~standard']?.validate === 'function'
}

/** Upkeep makes further stores with the same options. */
const warned = new WeakSet<Schemas>()

/** A key's own schema comes first, then that of its longest prefix. */
export function schemaFinder(schemas: Schemas): (key: string) => StandardSchema | undefined {
  const exact = new Map(Object.entries(schemas))
  for (const pattern of warned.has(schemas) ? [] : exact.keys())
    if (pattern.slice(0, -1).includes('*'))
      warn(
        `The schema key ${quote(pattern)} has a star before its end. That matches only a star, so the schema does not check the keys that it seems to. Put the varying part of those keys last.`,
      )
  warned.add(schemas)
  const prefixes = [...exact]
    .filter(([pattern]) => pattern.endsWith('*'))
    .map(([pattern, schema]) => ({ prefix: pattern.slice(0, -1), schema }))
    .sort((a, b) => b.prefix.length - a.prefix.length)
  return (key) => exact.get(key) ?? prefixes.find(({ prefix }) => key.startsWith(prefix))?.schema
}

function describe({ message, path = [] }: Issue): string {
  const steps = path.map((step) => String(typeof step === 'object' ? step.key : step))
  return steps.length > 0 ? `${steps.join('.')}: ${message}` : message
}

/** Gives the schema's output, with its defaults and transformations applied. */
export function validate(schema: StandardSchema, key: string, value: unknown): Awaitable<unknown> {
  return after(adopt(schema['~standard'].validate(value)), (verdict) => {
    const { issues } = verdict
    if (!issues) return verdict.value
    const complaints = issues.slice(0, 5).map(describe).join('; ')
    throw fault('INVALID_VALUE', `The value for ${quote(key)} does not fit its schema: ${complaints}.`, {
      key,
      issues,
    })
  })
}
