import { Socket } from 'node:net'
import type { Duplex } from 'node:stream'
import { NODE } from './runtime.ts'
import type { Method, Methods } from './wire.ts'

/*
 * A method of its own gives a socket another hidden class. Past four of those, V8 stops optimising Node's stream code for
 * any of them, which costs every request of the process several percent. So the sockets of node:net keep their shape, and
 * their prototype looks their overrides up in a table. All copies of ShelveDB in a process share that one.
 */

type Name = '_write' | '_writev' | '_final' | 'destroy'
type Shared = { real: Method; overrides: WeakMap<object, Method> }

const SHARED = Symbol.for('shelvedb.overrides')

function share(name: Name): void {
  const prototype = Socket.prototype as unknown as Methods<Name>
  const { real, overrides }: Shared = { real: prototype[name], overrides: new WeakMap() }
  function method(this: object, ...args: unknown[]): unknown {
    return (overrides.get(this) ?? real).apply(this, args)
  }
  const value = Object.assign(method, { [SHARED]: { real, overrides } })
  Object.defineProperty(prototype, name, { value, writable: true, configurable: true })
}

let prepared = false

/** Replaces a method of one stream with what `make` returns for the present one. */
export function override(stream: Duplex, name: Name, make: (real: Method) => Method): void {
  const methods = stream as unknown as Partial<Methods<Name>>
  if (NODE && !prepared && stream instanceof Socket) {
    prepared = true
    for (const each of ['_write', '_writev', '_final', 'destroy'] as const)
      if (!(SHARED in (Socket.prototype[each] as object))) share(each)
  }
  const present = methods[name]
  if (!present) return
  const shared: Shared | undefined = Reflect.get(present, SHARED)
  if (shared) shared.overrides.set(stream, make(shared.overrides.get(stream) ?? shared.real))
  else methods[name] = make(present)
}
