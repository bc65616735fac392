import { fstatSync } from 'node:fs'
import { nextTurn } from '../../clock.ts'
import { isFault, mayBeDamage, reasonOf } from '../../errors.ts'
import { DAMAGED } from '../../kv/damage.ts'
import { EVERYTHING, type Key } from '../../kv/keys.ts'
import { passesChecksum, verified } from '../checksum.ts'
import type { Loss, Remains } from '../contract.ts'
import type { FormatVersion } from '../features.ts'
import { commitOfRoots, type Meta, metaAt, PAGE_SIZES, readMetaAtRest } from './header.ts'
import { DATA, FORMAT_KEY, foreignDatabase, nameOf, OWN } from './keys.ts'
import { readFormat } from './own-records.ts'
import { TreePage } from './page.ts'
import { type Span, Walk } from './walk.ts'

const PAGES_TRIED = 4096
const LEAVES_TRIED = 16
const NO_TREE = { root: undefined, depth: 0, entries: 0 }

function lossIn(reason: string, { from, to }: Span): Loss {
  const start = from && from[0] === DATA ? nameOf(from) : ''
  return { reason, range: { start, end: to && to[0] === DATA ? nameOf(to) : undefined, reverse: false } }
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

/** The record of the version may be lost or changed, but only in format 2 does any record pass a checksum. */
export function guessFormat(fd: number, meta: Meta): FormatVersion {
  const leaf = new TreePage(fd, meta, 'leaf')
  const pages = fstatSync(fd).size / meta.pageSize
  for (let [page, leaves] = [2, 0]; page < pages && leaves < LEAVES_TRIED; page++) {
    if (leaf.load(page)) continue
    leaves++
    for (let index = 0; index < leaf.size; index++)
      if (!leaf.overflow(index)?.flaw && passesChecksum('', leaf.nameAndValue(index))) return 2
  }
  return 1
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

/** Throws if they are a later release's. */
function lossAmongOwn(file: string, own: Map<string, Buffer>): Loss | undefined {
  try {
    const { refusal } = readFormat(file, (key) => own.get(nameOf(key)))
    if (refusal) throw refusal
    return undefined
  } catch (error) {
    if (!mayBeDamage(error)) throw error
    return { reason: isFault(error, 'CORRUPT') ? reasonOf(error) : 'its format version is overwritten' }
  }
}

/** A leaf's entries, less those in `skipped`. A key that is out of order with a neighbour has probably been changed. */
function* entriesOf(
  leaf: TreePage,
  file: string,
  format: FormatVersion,
  skipped: Map<number, string>,
): Generator<Remains> {
  const entries: [Key, Buffer][] = []
  const own = new Map<string, Buffer>()
  for (let index = 0; index < leaf.size; index++) {
    const [first, key] = [leaf.key(index)[0], nameOf(leaf.key(index))]
    const isOwn = leaf.key(index).compare(FORMAT_KEY) <= 0
    const value = skipped.has(index) ? undefined : leaf.value(index)
    const record = value && (format > 1 && !isOwn ? verified(key, Buffer.from(value)) : Buffer.from(value))
    // A checksum tells which of the two it was.
    if (record && format > 1 && first === DATA && record !== DAMAGED) {
      entries.push([key, record])
      continue
    }
    const misplaced =
      (index > 0 && !leaf.precedesNext(index - 1)) || (index + 1 < leaf.size && !leaf.precedesNext(index))
    const reason =
      skipped.get(index) ?? (misplaced ? `its name is out of order in page ${leaf.number}` : undefined)
    if (record && isOwn && !reason) own.set(key, record)
    else if (record && first === DATA && !reason) entries.push([key, record])
    else yield { reason: reason ?? `its name is overwritten in page ${leaf.number}`, key }
  }
  const loss = own.size > 0 && lossAmongOwn(file, own)
  if (loss) yield loss
  yield entries
}

/** Throws if the file's own records, which are in its first leaf, are a later release's. */
export function refuseLater(fd: number, file: string, meta: Meta, format: FormatVersion): void {
  for (const found of new Walk(fd, meta, LEAVES_TRIED).leaves())
    if (found instanceof TreePage) return void [...entriesOf(found, file, format, new Map())]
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
  const format = guessFormat(fd, meta)
  const walk = new Walk(fd, meta)
  const skipped = new Map<number, string>()
  const unreached: Span[] = meta.data.root === undefined ? [{ from: undefined, to: undefined }] : []
  if (!whole || unreached.length > 0)
    yield { reason: 'its header is cut off or overwritten', range: EVERYTHING }
  let [leaves, ours] = [0, false]
  for (const found of walk.leaves()) {
    if (found instanceof TreePage) {
      ours ||= found.key(0)[0] === OWN || found.key(0)[0] === DATA
      yield* entriesOf(found, file, format, skipped)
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
    yield* entriesOf(leaf, file, format, skipped)
    skipped.clear()
  }
}
