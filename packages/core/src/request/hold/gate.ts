import type { ServerResponse } from 'node:http'
import { http, NODE } from './runtime.ts'
import type { Method, Methods } from './wire.ts'

const GATED = ['flushHeaders', 'write', 'end'] as const
export type Gate = (name: (typeof GATED)[number], real: Method, args: unknown[]) => unknown

const gates = new WeakMap<object, Gate>()
let installed = false

/**
 * On Bun and Deno, a response's methods hand bytes to the system themselves, and code may call them on the prototype,
 * past any wrapper on the response. So there the prototype's methods pass `gate`, for this response alone.
 */
export function gatePrototype(response: ServerResponse, gate: Gate): void {
  if (NODE) return
  gates.set(response, gate)
  if (installed) return
  installed = true
  for (const name of GATED) {
    let owner: object = http.ServerResponse.prototype
    while (!Object.hasOwn(owner, name)) owner = Object.getPrototypeOf(owner)
    const methods = owner as Methods<typeof name>
    const real = methods[name]
    methods[name] = function (this: object, ...args) {
      const own = gates.get(this)
      return own ? own(name, real, args) : real.apply(this, args)
    }
  }
}
