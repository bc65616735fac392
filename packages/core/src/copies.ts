import manifest from '../package.json' with { type: 'json' }

// Bundlers put several copies of ShelveDB into one process. Those of one version act as one.

const ALL = Symbol.for(`shelvedb@${manifest.version}`)

/** Gives what the first copy offered under that name. */
export function shared<T>(name: string, offer: T): T {
  if (!(ALL in globalThis)) Object.defineProperty(globalThis, ALL, { value: new Map() })
  const all: Map<string, T> = Reflect.get(globalThis, ALL)
  if (!all.has(name)) all.set(name, offer)
  return all.get(name) as T
}

/** Makes `instanceof` accept the instances of every copy's class of that name. */
export function shareInstances(name: string, own: abstract new (...args: never[]) => object): void {
  const brand = shared(name, Symbol(name))
  Object.defineProperty(own.prototype, brand, { value: true })
  Object.defineProperty(own, Symbol.hasInstance, {
    value(this: unknown, value: unknown) {
      if (this !== own) return Function.prototype[Symbol.hasInstance].call(this, value)
      return typeof value === 'object' && value !== null && brand in value
    },
  })
}
