export type { Binding } from './request/binding.ts'
export { outlivesFailure, stripHeaders } from './request/hold/answer.ts'
export { type Mount, mount, scopesOf } from './request/mount.ts'
export type { RequestScope, RequestShelves, SchemaOf, Stores } from './request/types.ts'
