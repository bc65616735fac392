/** Bytes, one to a character. Such strings compare in byte order and serve as Map keys. */
export type Key = string

/** The keys from `start` up to, but not including, `end`. `reverse` changes only their order. */
export interface Range {
  start: Key
  end: Key | undefined
  reverse: boolean
}
