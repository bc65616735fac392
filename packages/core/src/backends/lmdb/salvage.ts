import { fstatSync } from 'node:fs'
import { nextTurn } from '../../clock.ts'
import { isFault, newerFormat } from '../../errors.ts'
import { EVERYTHING, type Key } from '../../kv/keys.ts'
import type { Loss, Remains } from '../contract.ts'
import { commitOfRoots, type Meta, metaAt, PAGE_SIZES, readMetaAtRest } from './header.ts'
import { DATA, FORMAT_KEY, FORMAT_VERSION, foreignDatabase } from './keys.ts'
import { TreePage } from './page.ts'
import { type Span, Walk } from './walk.ts'

const PAGES_TRIED = 4096
const NO_TREE = { root: undefined, depth: 0, entries: 0 }

const keyOf = (stored: Buffer): Key => stored.toString('latin1', 1)

function lossIn(reason: string, { from, to }: Span): Loss {
  const start = from && from[0] === DATA ? keyOf(from) : ''
  return { reason, range: { start, end: to && to[0] === DATA ? keyOf(to) : undefined, reverse: false } }
}

function withoutTrees(fd: number, pageSize: number): Meta {
  const lastPage = Math.floor(fstatSync(fd).size / pageSize)
  return { pageSize, lastPage, free: NO_TREE, data: NO_TREE, commit: Number.POSITIVE_INFINITY }
}

function hasLeaf(fd: number, meta: Meta): boolean {
  const leaf = new TreePage(fd, meta, 'leaf')
  for (let page = 2; page < PAGES_TRIED; page++) if (!leaf.load(page)) return true
  return false
}

/**
 * The newest commit that a damaged header still tells of, or else one without trees whose page size fits a leaf. Undefined
 * if the file is nothing like LMDB's.
 */
export function guessMeta(fd: number): Meta | undefined {
  const metas = PAGE_SIZES.flatMap((size) => [0, 1].flatMap((slot) => metaAt(fd, size, slot) ?? []))
  const [newest] = metas.sort((a, b) => commitOfRoots(fd, b) - commitOfRoots(fd, a))
  if (newest) return { ...newest, commit: Number.POSITIVE_INFINITY }
  return PAGE_SIZES.map((size) => withoutTrees(fd, size)).find((meta) => hasLeaf(fd, meta))
}

/** Undefined if the header is damaged. */
function soundMeta(fd: number, file: string): Meta | undefined {
  try {
    return readMetaAtRest(fd, file)
  } catch (error) {
    if (isFault(error, 'CORRUPT') || isFault(error, 'UNKNOWN_FORMAT')) return undefined
    throw error
  }
}

/** A leaf's entries, less those in `skipped`. A key that is out of order with a neighbour has probably been changed. */
function* entriesOf(leaf: TreePage, file: string, skipped: Map<number, string>): Generator<Remains> {
  const entries: [Key, Buffer][] = []
  for (let index = 0; index < leaf.size; index++) {
    const key = leaf.key(index)
    const misplaced =
      (index > 0 && !leaf.precedesNext(index - 1)) || (index + 1 < leaf.size && !leaf.precedesNext(index))
    const reason =
      skipped.get(index) ?? (misplaced ? `its name is out of order in page ${leaf.number}` : undefined)
    const value = reason ? undefined : leaf.value(index)
    const version = value && key.equals(FORMAT_KEY) ? value.toString('latin1') : ''
    if (/^\d+$/.test(version) && Number(version) > FORMAT_VERSION)
      throw newerFormat(file, version, FORMAT_VERSION)
    if (key[0] === 0 && !reason) continue
    if (value && key[0] === DATA) entries.push([keyOf(key), Buffer.from(value)])
    else yield { reason: reason ?? `its name is overwritten in page ${leaf.number}`, key: keyOf(key) }
  }
  yield entries
}

/** Leaves that nothing leads to, the oldest first. Below a lost branch they are the shelf's own, but some may be older. */
async function* orphansOf(fd: number, meta: Meta, walk: Walk): AsyncGenerator<TreePage> {
  const leaf = new TreePage(fd, meta, 'leaf')
  const found: [commit: number, page: number][] = []
  for (let page = 2; page < walk.pages; page++) {
    if (walk.isOrphan(page) && !leaf.load(page)) found.push([leaf.commit, page])
    if (page % 512 === 0) await nextTurn()
  }
  for (const [, page] of found.sort(([a], [b]) => a - b)) if (!leaf.load(page)) yield leaf
}

/**
 * All that is left of a file, read without the library, so that no damage can crash the process. A later entry replaces an
 * earlier one. Whatever may be missing, outdated or changed lies within one of the losses. Nobody may commit meanwhile.
 */
export async function* salvage(fd: number, file: string): AsyncGenerator<Remains> {
  const whole = soundMeta(fd, file)
  const meta = whole ?? guessMeta(fd) ?? withoutTrees(fd, PAGE_SIZES[0] as number)
  const walk = new Walk(fd, meta)
  const skipped = new Map<number, string>()
  const unreached: Span[] = meta.data.root === undefined ? [{ from: undefined, to: undefined }] : []
  if (!whole || unreached.length > 0)
    yield { reason: 'its header is cut off or overwritten', range: EVERYTHING }
  let [leaves, ours] = [0, false]
  for (const found of walk.leaves()) {
    if (found instanceof TreePage) {
      ours ||= found.key(0)[0] === 0 || found.key(0)[0] === DATA
      yield* entriesOf(found, file, skipped)
      skipped.clear()
      if (++leaves % 512 === 0) await nextTurn()
    } else if (found.entry !== undefined) skipped.set(found.entry, found.reason)
    else if (!found.span) yield { reason: found.reason }
    else {
      unreached.push(found.span)
      yield lossIn(found.reason, found.span)
    }
  }
  if (unreached.length === 0 && !ours) throw foreignDatabase(file)
  if (unreached.length === 0) return
  const isUnreached = (key: Buffer) =>
    unreached.some(({ from, to }) => (!from || from.compare(key) <= 0) && (!to || key.compare(to) < 0))
  for await (const leaf of orphansOf(fd, meta, walk)) {
    if (
      leaf.key(leaf.size - 1)[0] !== DATA ||
      !isUnreached(leaf.key(0)) ||
      !isUnreached(leaf.key(leaf.size - 1))
    )
      continue
    for (let index = 0; index < leaf.size; index++) {
      const big = leaf.overflow(index)
      if (big?.flaw) skipped.set(index, `page ${big.first} ${big.flaw}`)
    }
    yield* entriesOf(leaf, file, skipped)
    skipped.clear()
  }
}
