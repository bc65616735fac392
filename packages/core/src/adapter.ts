export type { Binding } from './request/binding.ts'
export { outlivesFailure } from './request/hold/answer.ts'
export { type Mount, mount } from './request/mount.ts'
export type { RequestScope, RequestShelves, SchemaOf, Stores } from './request/types.ts'
