export type { BackendName } from './backends/contract.ts'
export { fromJSON, toJSON } from './codecs/portable.ts'
export { type Construction, PythonObject } from './codecs/python.ts'
export type { Codec } from './codecs/record.ts'
export type { Json } from './codecs/tagged.ts'
export { type Issue, ShelveError, type ShelveErrorCode } from './errors.ts'
export { getShelve } from './request/current.ts'
export type { AdapterOptions, RequestShelf, SchemaOf, Shelves } from './request/types.ts'
export type { Flag } from './shelf/arguments.ts'
export type {
  IndexBounds,
  Indexed,
  IndexesFor,
  IndexName,
  IndexNamed,
  IndexOptions,
  IndexPageOptions,
  IndexScanOptions,
  IndexValue,
  ShelfIndex,
  StoreIndex,
  WithIndexes,
} from './shelf/index-types.ts'
export type { Schemas, StandardSchema } from './shelf/schema.ts'
export type {
  AnyTypes,
  Bounds,
  ExpiryOptions,
  KeyOf,
  Page,
  PageOptions,
  Scanned,
  ScanOptions,
  Shelf,
  ShelfRecord,
  Transactional,
  Untyped,
  ValueOf,
  ValuesOf,
} from './shelf/types.ts'
export type { Options } from './store/options.ts'
export { createStore, open, type ShelfOf, type Store } from './store/store.ts'
export type { Stats } from './store/upkeep/chores.ts'
export type { StoredIndex } from './store/upkeep/indexes.ts'
export type { RecordSource } from './store/upkeep/restore.ts'
export type { Report } from './store/upkeep/survey.ts'
