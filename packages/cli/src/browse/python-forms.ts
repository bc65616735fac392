import { type Json, toJSON } from '@shelvedb/core'

// What Python's values have and JavaScript's lack is known to core alone, which tells it in tagged JSON.

/** A float of Python's that JavaScript could not tell from an int. */
export class WholeFloat {
  readonly value: number

  constructor(value: number) {
    this.value = value
  }
}

export interface Origin {
  /** Such as `tuple` or `Counter`. */
  type: string
  /** A dict's keys, where JavaScript lists them in another order. */
  order?: string[]
}

type Tag = { $?: string; v?: Json; origin?: Origin }

const origins = new WeakMap<object, Origin>()

/** Known for the objects within what `withForms` has returned. */
export const originOf = (value: object): Origin | undefined => origins.get(value)

function restoreFields(value: object, fields: object): void {
  for (const [name, json] of Object.entries(fields)) {
    const member = Reflect.get(value, name)
    const restored = restore(member, json)
    if (restored instanceof WholeFloat) Reflect.set(value, name, restored)
  }
}

/** Walks a value and its JSON side by side. The JSON has an object once, however often the value refers to it. */
function restore(value: unknown, json: Json | undefined): unknown {
  if (typeof json !== 'object' || json === null) return value
  const { $: tag, v: contents, origin } = json as Tag
  if (typeof value === 'number') return String(contents).endsWith('.0') ? new WholeFloat(value) : value
  if (typeof value !== 'object' || value === null || tag === 'ref') return value
  if (origin && tag === 'origin') {
    origins.set(value, origin)
    return restore(value, contents)
  }
  if (value instanceof Set) {
    const members = restore([...value], contents) as unknown[]
    value.clear()
    for (const member of members) value.add(member)
  } else if (value instanceof Map) {
    const pairs = restore([...value], contents) as [unknown, unknown][]
    value.clear()
    for (const pair of pairs) value.set(...pair)
  } else if (Array.isArray(value) && Array.isArray(json))
    for (const [at, item] of json.entries()) value[at] = restore(value[at], item)
  else if (tag === undefined) restoreFields(value, json)
  else if (tag === 'python' || tag === 'Object') restoreFields(value, contents as object)
  return value
}

/** Changes the value in place, so that it is fit only to be shown: each of Python's whole floats becomes a `WholeFloat`. */
export function withForms(value: unknown): unknown {
  let json: Json
  try {
    json = toJSON(value, { floats: true })
  } catch {
    // Plain JSON may be nested more deeply than tagged JSON. Nothing of Python's is.
    return value
  }
  return restore(value, json)
}
