/** What a pickle shows about its writer, and about itself, that the value cannot carry. */
export interface Dialect {
  /** Whether its protocol is one that Python 2 reads. */
  oldProtocol: boolean
  /** Whether Python 2 wrote it. Python 3 can use the same protocols, but never writes a `str` of Python 2's. */
  python2: boolean
  /** Which new text should be Python 2's `str`, to be like the text that is there. */
  str: 'none' | 'ascii' | 'all'
  /** The value, if all of it is one whole float. */
  float?: number
}

/** At least this many keys are remembered, and at most twice as many. */
const GENERATION = 100_000

/**
 * The dialects of the pickles that a store has read, so that each is written back in its own. They are kept by key as
 * well as by value, because what is written back may be a copy or a primitive.
 */
export class Dialects {
  readonly #byValue = new WeakMap<object, Dialect>()
  #byKey = new Map<string, Dialect>()
  #older = new Map<string, Dialect>()

  note(key: string, value: unknown, dialect: Dialect): void {
    if (!dialect.oldProtocol && dialect.float === undefined) {
      this.forget(key)
      return
    }
    if (typeof value === 'object' && value !== null) this.#byValue.set(value, dialect)
    if (this.#byKey.set(key, dialect).size < GENERATION) return
    this.#older = this.#byKey
    this.#byKey = new Map()
  }

  /** The key's pickle has nothing to remember. */
  forget(key: string): void {
    if (this.#byKey.size + this.#older.size === 0) return
    this.#byKey.delete(key)
    this.#older.delete(key)
  }

  follow(original: unknown, copy: unknown): void {
    const dialect = this.#byValue.get(original as object)
    if (dialect && typeof copy === 'object' && copy !== null) this.#byValue.set(copy, dialect)
  }

  of(key: string, value: unknown): Dialect | undefined {
    return this.#byValue.get(value as object) ?? this.#byKey.get(key) ?? this.#older.get(key)
  }
}
