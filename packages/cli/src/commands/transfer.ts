import { createReadStream, createWriteStream, existsSync, statSync } from 'node:fs'
import { basename } from 'node:path'
import { pipeline } from 'node:stream/promises'
import {
  createStore,
  type Flag,
  type Shelf,
  type ShelfRecord,
  ShelveError,
  type Stats,
  type StoredIndex,
} from '@shelvedb/core'
import { forTheCommand } from '../advice.ts'
import type { Flags } from '../arguments.ts'
import { identityOf } from '../definitions.ts'
import { Exit, Failure, statusOf } from '../failure.ts'
import { load, refuseExisting, rehearse } from '../load.ts'
import { statsOf } from '../pipes.ts'
import { scratchFile } from '../scratch.ts'
import { contentsOf } from '../source.ts'
import { fileOf, listed, pathOf, storeAt, using } from '../stores.ts'
import { withProgress } from '../terminal.ts'
import { textFile } from '../text-file.ts'
import { type Command, counted, hint, report } from './command.ts'

/** A source is read more than once, so what comes through a pipe is kept in a file. */
async function rereadable(source: string): Promise<string> {
  const stats = source === '-' ? undefined : statsOf(source)
  if (source !== '-' && !stats) throw new Failure(Exit.missing, `There is no file ${source}.`)
  if (stats?.isDirectory()) throw new Failure(Exit.usage, `${source} is a directory, not a file.`)
  if (stats?.isFile()) return source
  const copy = scratchFile()
  await pipeline(stats ? createReadStream(source) : process.stdin, createWriteStream(copy))
  return copy
}

function exists(file: string, flags: Flags): Promise<boolean> {
  return using(storeAt(file, 'r', flags), (store) =>
    store.ready().then(
      () => true,
      (error) => (error instanceof ShelveError ? false : Promise.reject(error)),
    ),
  )
}

export const importAll: Command = {
  takes: ['SOURCE'],
  flags: ['force', 'backend', 'format', 'encoding', 'key', 'prefix', 'collection'],
  async run(file, [from = ''], flags) {
    if (![undefined, 'json', 'jsonl'].includes(flags.format))
      throw new Failure(Exit.usage, '--format is json or jsonl.')
    if (flags.prefix !== undefined && flags.key === undefined)
      throw new Failure(Exit.usage, '--prefix goes only with --key FIELD.')
    if (flags.collection !== undefined && flags.format === 'jsonl')
      throw new Failure(
        Exit.usage,
        '--collection names a part of one JSON object, so --format cannot be jsonl.',
      )
    const text = textFile(
      await rereadable(pathOf(from)),
      from === '-' ? 'standard input' : from,
      flags.encoding,
    )
    const { source, outdated, indexes = [], expiring = [] } = await contentsOf(text, flags)
    // A bad import must not even leave an empty shelf behind.
    if (!(await exists(file, flags))) {
      await using(createStore({ filename: ':memory:', flag: 'c', writers: 'single' }), (trial) =>
        trial.write((shelf) => rehearse(shelf, source)),
      )
    }
    const { keys, expired } = await using(storeAt(file, 'c', flags), async (store) => {
      const unique = (await store.indexes()).filter((index) => index.unique)
      return store.write(async (shelf) => {
        const counts = await rehearse(shelf, source)
        if (!flags.force) await refuseExisting(shelf, source)
        await load(shelf, source, unique)
        return counts
      })
    })
    const leftOut = {
      ...(expired && { expired }),
      ...(outdated && { outdated }),
      ...(indexes.length > 0 && { omittedIndexes: indexes }),
    }
    await report(flags, { keys, ...leftOut }, `Imported ${counted(keys, 'key')}.`)
    hint(
      flags,
      expired ? [counted(expired, 'key')] : [],
      'Gone at once, as their time had expired:',
      '"expiresAt" is in milliseconds since 1970.',
    )
    const earlier = outdated ? [`${counted(outdated, 'record')} that later lines replace or delete`] : []
    hint(flags, earlier, 'Left out, as by NeDB:', 'To take each line as it is, add --format jsonl.')
    hint(flags, indexes, "NeDB's indexes were left out:", 'Declare those that the app needs.')
    hint(
      flags,
      expiring,
      'As in NeDB, records expire by their dates in:',
      'Those that had expired were left out.',
    )
  },
}

/** A copy must not show more than its original does. */
function modeOf(location: string): number | undefined {
  const main = ['', '.dat', '.db', '.pag'].map((extension) => location + extension).find(existsSync)
  return main === undefined ? undefined : (statSync(main).mode & 0o666) | 0o600
}

/** Throws if the copy would replace what it must not. */
async function examineTarget(to: string, source: string, flags: Flags): Promise<void> {
  const found = await using(storeAt(to, 'r', flags, { mode: undefined }), (store) => store.stats()).catch(
    (error) => {
      const { code } = error instanceof ShelveError ? error : { code: undefined }
      const path = fileOf(to)
      const empty =
        code === 'SHELVE_UNKNOWN_FORMAT' && path && statSync(path, { throwIfNoEntry: false })?.size === 0
      if (code === 'SHELVE_NOT_FOUND' || empty || (flags.force && statusOf(error) === Exit.badData))
        return undefined
      throw error
    },
  )
  if (found?.location === source) throw new Failure(Exit.usage, 'FILE and TO are the same shelf.')
  if (found?.keys && !flags.force)
    throw new Failure(Exit.exists, `${found.location} is not empty. Add --force to replace it.`)
}

/** Returns those of the source's indexes that the copy still lacks, as its format or its records rule them out. */
async function completeIndexes(
  to: string,
  indexes: StoredIndex[],
  { format }: Stats,
  flags: Flags,
): Promise<StoredIndex[]> {
  const open = (flag: Flag, declared: StoredIndex[]) =>
    storeAt(to, flag, { ...flags, indexes: declared }, { mode: undefined })
  const present = (await using(open('r', []), (store) => store.indexes())).map(identityOf)
  const lacking = indexes.filter((index) => !present.includes(identityOf(index)))
  if ((format ?? 1) < 2) return lacking
  // The restore has built only those that were complete, and one of each name.
  const refused: StoredIndex[] = []
  for (const index of lacking)
    await using(open('w', [index]), (store) => withProgress('Indexing', () => store.ready())).catch(
      (error) =>
        statusOf(error) === Exit.badData && !index.ready ? refused.push(index) : Promise.reject(error),
    )
  return refused
}

export const convert: Command = {
  takes: ['TO'],
  flags: ['force', 'backend'],
  run: (file, [to = ''], flags) =>
    using(storeAt(file, 'r', flags), async (from) => {
      const original = await from.stats()
      const [problem] = (await withProgress('Checking', () => from.check())).problems
      if (problem) throw new Failure(Exit.badData, forTheCommand(problem.message))
      await examineTarget(to, original.location, flags)
      let keys = 0
      async function* counting(state: Shelf): AsyncGenerator<ShelfRecord> {
        for await (const record of state.records()) {
          keys++
          yield record
        }
      }
      const indexes = await from.indexes()
      const complete = indexes.filter(({ ready }) => ready)
      // Any other use of this store would open it, and so build the indexes on what the target had before.
      await using(
        storeAt(to, 'c', { ...flags, indexes: complete }, { mode: modeOf(original.location) }),
        (target) => withProgress('Writing', () => from.read((state) => target.restore(counting(state)))),
      )
      const copy = await using(storeAt(to, 'r', flags, { mode: undefined }), (target) => target.stats())
      const { backend, location } = copy
      const leftOut = (await completeIndexes(to, indexes, copy, flags)).map(({ name }) => name)
      const done = `Copied ${counted(keys, 'key')} from ${original.backend} to ${backend} at ${location}.`
      await report(
        flags,
        { keys, backend, location, ...(leftOut.length > 0 && { omittedIndexes: leftOut }) },
        done,
      )
      const reason =
        copy.format === 1
          ? 'Format 1 has no room for them. See "shelvedb upgrade".'
          : copy.format
            ? 'Their builds were unfinished, and the records do not fit them.'
            : `${backend} has no room for them.`
      hint(flags, leftOut, 'These indexes were left out:', reason)
      const others = listed(original.location).map(({ file: beside }) => basename(beside))
      hint(flags, others, 'Not copied:', 'Convert each to TO@NAME, or to a URL with ?shelf=NAME.')
    }),
}
