import { fstatSync } from 'node:fs'
import { type Meta, type Tree, u64 } from './header.ts'
import { TreePage } from './page.ts'

/** No tree of a real file is deeper. */
const MOST_LEVELS = 32

/** The keys, as LMDB has them, that belong below a page: from `from` up to, but not including, `to`. */
export type Span = { from: Buffer | undefined; to: Buffer | undefined }
const ALL: Span = { from: undefined, to: undefined }

/** With a `span`, entries within that may be missing or wrong. With `entry`, it concerns that node of the next leaf alone. */
export type Flaw = { reason: string; span?: Span; entry?: number }

/** A file may lack its last pages, if they were freed before they were ever written. Far more than that is suspect. */
export function endsFarTooSoon(fd: number, { lastPage, pageSize }: Meta, excused = 0): boolean {
  return lastPage - excused > (2 * fstatSync(fd).size) / pageSize + 4096
}

class PageSet {
  readonly #bits: Uint8Array

  constructor(pages: number) {
    this.#bits = new Uint8Array(Math.ceil(pages / 8))
  }

  has(page: number): boolean {
    return ((this.#bits[Math.floor(page / 8)] ?? 0) & (1 << (page % 8))) !== 0
  }

  /** Returns false if it had any of them already. */
  add(first: number, count: number): boolean {
    let fresh = true
    for (let page = first; page < Math.min(first + count, 8 * this.#bits.length); page++) {
      fresh &&= !this.has(page)
      this.#bits[Math.floor(page / 8)] = (this.#bits[Math.floor(page / 8)] ?? 0) | (1 << (page % 8))
    }
    return fresh
  }
}

/**
 * One pass over the pages of a commit, in memory that hardly grows with the file. Someone must hold the shelf's lock
 * meanwhile, or a snapshot no newer than `meta`, or a writer may reuse the pages.
 */
export class Walk {
  /** How many pages the file has. */
  readonly pages: number
  readonly #fd: number
  readonly #meta: Meta
  readonly #used: PageSet
  readonly #free: PageSet
  /** How many more leaves it may read. Past that, it reads only branches, and a quarter as many. */
  #budget: number
  readonly #floor: number
  #complete = true
  #freeBeyondEnd = 0

  constructor(fd: number, meta: Meta, budget: number = Number.POSITIVE_INFINITY) {
    this.#fd = fd
    this.#meta = meta
    this.pages = Math.min(Math.ceil(fstatSync(fd).size / meta.pageSize), meta.lastPage + 1)
    this.#used = new PageSet(this.pages)
    this.#free = new PageSet(this.pages)
    // A file that was cut short must be found so at any size. A whole one can be short too, if its last pages were never written.
    this.#budget =
      fstatSync(fd).size < (meta.lastPage + 1) * meta.pageSize ? Number.POSITIVE_INFINITY : budget
    this.#floor = -budget / 4
  }

  /** After the walk: whether the page was neither reached nor listed as free. */
  isOrphan(page: number): boolean {
    return !this.#used.has(page) && !this.#free.has(page)
  }

  /** Each leaf with the shelf's entries, in order, and before it whatever is wrong on the way there. */
  *leaves(): Generator<TreePage | Flaw> {
    const { free, data } = this.#meta
    const ownPages: number[] = []
    let flawed = false
    const budget = this.#budget
    for (const found of this.#tree(
      free,
      (a, b) => (a.length === 8 && b.length === 8 ? u64(a, 0) - u64(b, 0) : Number.NaN),
      ownPages,
    )) {
      const reason = found instanceof TreePage ? !flawed && this.#noteFree(found) : found.reason
      flawed = !(found instanceof TreePage) && found.entry !== undefined
      if (reason) yield { reason: `in the list of free pages, ${reason}` }
    }
    const listed = ownPages.find((page) => this.#free.has(page))
    if (listed !== undefined) yield { reason: `page ${listed} is in use, and also listed as free` }
    if (endsFarTooSoon(this.#fd, this.#meta, this.#freeBeyondEnd))
      yield { reason: 'it ends long before its last page' }
    let entries = 0
    this.#budget = budget
    this.#complete = true
    for (const found of this.#tree(data)) {
      if (found instanceof TreePage) entries += found.size
      else this.#complete = false
      yield found
    }
    if (this.#complete && entries !== data.entries)
      yield { reason: `it has ${entries} entries, and its header says ${data.entries}`, span: ALL }
  }

  /** Without `compare`, the keys sort as bytes. `pages` collects the numbers of those that the tree uses. */
  *#tree(
    { root, depth }: Tree,
    compare?: (a: Buffer, b: Buffer) => number,
    pages?: number[],
  ): Generator<TreePage | Flaw> {
    if (root === undefined) return
    if (depth < 1 || depth > MOST_LEVELS) return yield { reason: 'its header is overwritten', span: ALL }
    const levels = Array.from(
      { length: depth },
      (_, level) => new TreePage(this.#fd, this.#meta, level ? 'branch' : 'leaf'),
    )
    yield* this.#below(root, depth - 1, ALL, { levels, compare, pages })
  }

  *#below(number: number, level: number, span: Span, tree: Walked): Generator<TreePage | Flaw> {
    if (this.#budget <= (level === 0 ? 0 : this.#floor)) {
      this.#complete = false
      return
    }
    this.#budget--
    const page = tree.levels[level] as TreePage
    const flaw = page.load(number) ?? (this.#used.has(number) ? 'is used twice' : undefined)
    if (flaw) return yield { reason: `page ${number} ${flaw}`, span: copyOf(span) }
    const ordered = inOrder(page, level ? 1 : 0, span, tree)
    // Either alone may be a fault of the list or of one key. Both together mark an old page, with other keys' old values.
    if (!ordered && this.#free.has(number))
      return yield { reason: `a branch leads to the free page ${number}`, span: copyOf(span) }
    const doubt =
      this.#claim(number, 1, tree) ?? (ordered ? undefined : `the keys of page ${number} are out of order`)
    if (doubt) yield { reason: doubt, span: copyOf(span) }
    for (let index = 0; index < page.size; index++) {
      if (level > 0) {
        const from = index > 0 ? page.key(index) : span.from
        yield* this.#below(
          page.child(index),
          level - 1,
          { from, to: index + 1 < page.size ? page.key(index + 1) : span.to },
          tree,
        )
        continue
      }
      const big = page.overflow(index)
      const reason =
        big && (big.flaw ? `page ${big.first} ${big.flaw}` : this.#claim(big.first, big.count, tree))
      if (reason) yield { reason, entry: index }
    }
    if (level === 0) yield page
  }

  #claim(first: number, count: number, { pages }: Walked): string | undefined {
    let reason: string | undefined
    for (let page = first; page < first + count; page++) {
      if (this.#used.has(page)) reason ??= `page ${page} is used twice`
      if (this.#free.has(page)) reason ??= `page ${page} is in use, and also listed as free`
      pages?.push(page)
    }
    this.#used.add(first, count)
    return reason
  }

  /** Each value is a count, and then that many words: 0 for nothing, a page, or a run's negative length and its first page. */
  #noteFree(leaf: TreePage): string | undefined {
    const overwritten = `page ${leaf.number} is overwritten`
    for (let index = 0; index < leaf.size; index++) {
      const list = leaf.value(index)
      if (!list || list.length < 8 || 8 * (u64(list, 0) + 1) > list.length) return overwritten
      for (let at = 8, end = 8 * (u64(list, 0) + 1); at < end; at += 8) {
        const word = Number(list.readBigInt64LE(at))
        if (word < 0) at += 8
        if (word === 0) continue
        const [first, count] = word > 0 ? [word, 1] : [at < end ? u64(list, at) : 0, -word]
        if (first < 2 || first + count - 1 > this.#meta.lastPage) return overwritten
        this.#freeBeyondEnd += Math.max(first + count - Math.max(first, this.pages), 0)
        if (!this.#free.add(first, count)) return `page ${leaf.number} lists a page twice`
      }
    }
    return undefined
  }
}

type Walked = {
  levels: TreePage[]
  compare: ((a: Buffer, b: Buffer) => number) | undefined
  pages: number[] | undefined
}

function inOrder(page: TreePage, first: number, { from, to }: Span, { compare }: Walked): boolean {
  if (first >= page.size) return true
  for (let index = first; index + 1 < page.size; index++)
    if (!(compare ? compare(page.key(index), page.key(index + 1)) < 0 : page.precedesNext(index)))
      return false
  const order = compare ?? Buffer.compare
  return (!from || order(from, page.key(first)) <= 0) && (!to || order(page.key(page.size - 1), to) < 0)
}

function copyOf({ from, to }: Span): Span {
  return { from: from && Buffer.from(from), to: to && Buffer.from(to) }
}
