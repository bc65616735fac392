import type { Changes } from '../../kv/changes.ts'
import type { Key } from '../../kv/keys.ts'
import { hashOf, TextTable } from './text-table.ts'

/** After a fresh start it keeps nothing for this many reads, so neither for a short script nor between others' frequent commits. */
const READS_BEFORE_KEEPING = 256

/** All files of a thread share one table, for as long as any of them uses it. */
const users = new Set<TextCache>()
let table: TextTable | undefined
let owners = 0

/**
 * The JSON text of records that readers have read, which saves later readers the search of the file.
 *
 * Every entry is true of one commit of the file, and only a reader of exactly that commit is given any. This thread's own
 * commit takes the cache along: it drops the keys that it changes, and until it has ended the rest serve both states.
 * After anyone else's commit the numbers differ, so nothing has to be told of it.
 */
export class TextCache {
  /** Whether any reader has offered it a text. Until then it need not hear of commits. */
  wanted = false
  /** Whether it may have any text. */
  keeping = false
  readonly #seed = Math.floor(Math.random() * 2 ** 30)
  /** Entries are its own only if they have this number. */
  #owner = 0
  #commit = Number.NaN
  /** The changes that are turning that commit into the next. */
  #coming: Changes | undefined
  #reads = 0

  get(commit: number, key: Key): string | undefined {
    if (commit !== this.#commit && !(this.#coming && commit === this.#commit + 1)) return undefined
    return table?.get(this.#owner, key, hashOf(key, this.#seed))
  }

  /** Offers it what a reader of exactly that commit has found. */
  offer(commit: number, key: Key, text: string): void {
    const ahead = this.wanted ? (commit - this.#commit) | 0 : Number.POSITIVE_INFINITY
    this.wanted = true
    if (ahead < 0) return
    if (ahead > (this.#coming ? 1 : 0)) this.#restart(commit)
    if (++this.#reads <= READS_BEFORE_KEEPING || this.#coming?.get(key) !== undefined) return
    this.keeping = true
    users.add(this)
    table ??= new TextTable()
    table.set(this.#owner, key, hashOf(key, this.#seed), text)
  }

  /** `changes`, and nothing else, are about to turn the commit `from` into the next. */
  expect(from: number, changes: Changes): void {
    if (from !== this.#commit || changes.cleared) this.#restart(from)
    this.#coming = changes
    if (this.keeping) for (const key of changes.keys()) table?.delete(hashOf(key, this.#seed))
  }

  /** They have been stored or have failed, and `latest` is the newest commit. */
  follow(latest: number): void {
    if (this.#coming && latest === this.#commit + 1) this.#commit = latest
    this.#coming = undefined
  }

  close(): void {
    users.delete(this)
    if (users.size === 0) table = undefined
  }

  #restart(commit: number): void {
    this.#owner = ++owners
    this.#commit = commit
    this.#coming = undefined
    this.#reads = 0
    this.keeping = false
  }
}
