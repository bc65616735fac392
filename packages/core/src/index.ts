export type { BackendName } from './backends/contract.ts'
export { fromJSON, toJSON } from './codecs/portable.ts'
export { PythonObject } from './codecs/python.ts'
export type { Codec } from './codecs/record.ts'
export { ShelveError, type ShelveErrorCode } from './errors.ts'
export { getShelve } from './request/current.ts'
export type { AdapterOptions, RequestShelf, Shelves } from './request/types.ts'
export type { Flag } from './shelf/arguments.ts'
export type {
  IndexBounds,
  Indexed,
  IndexOptions,
  IndexPageOptions,
  IndexScanOptions,
  IndexValue,
  ShelfIndex,
  StoreIndex,
} from './shelf/index-types.ts'
export type { ExpiryOptions, Page, PageOptions, ScanOptions, Shelf, ShelfRecord } from './shelf/types.ts'
export type { Options } from './store/options.ts'
export { createStore, open, type ShelfOf, type Store } from './store/store.ts'
export type { Stats } from './store/upkeep/chores.ts'
export type { StoredIndex } from './store/upkeep/indexes.ts'
export type { Report } from './store/upkeep/survey.ts'
