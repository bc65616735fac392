import { ShelveError, type Store } from '@shelvedb/core'
import type { Flags } from '../arguments.ts'
import { Exit, Failure, messageOf, statusOf } from '../failure.ts'
import { fileOf, listed, pathOf, shelvesBeside, storeAt, using } from '../stores.ts'
import { withProgress } from '../terminal.ts'
import { type Command, counted, hint, report, reportOn } from './command.ts'

/** `advice` is for when `to` exists. */
async function copying<T>(store: Store, to: string, advice: string, copy: () => Promise<T>): Promise<T> {
  try {
    return await using(store, () => withProgress('Copying', copy))
  } catch (error) {
    const exists =
      error instanceof ShelveError && (error.cause as NodeJS.ErrnoException | undefined)?.code === 'EEXIST'
    throw exists ? new Failure(Exit.exists, `${to} exists. ${advice}`) : error
  }
}

type Named = ReturnType<typeof shelvesBeside>[number]

/** Does `work` for the main shelf, and with --all for each named one, even if another has failed. It returns where it wrote. */
async function forEachShelf(
  from: string,
  flags: Flags,
  words: { field: 'backup' | 'restored'; did: string; verb: string; past: string },
  work: (named?: Named) => Promise<string>,
): Promise<void> {
  const location = fileOf(from)
  if (flags.all && !location) throw new Failure(Exit.usage, '--all is for files. On PostgreSQL, use pg_dump.')
  const others = location ? (flags.all ? shelvesBeside(location) : listed(location)) : []
  const shelves = [undefined, ...(flags.all ? others : [])]
  const made: string[] = []
  const failures: Failure[] = []
  for (const named of shelves) {
    try {
      made.push(await work(named))
    } catch (error) {
      // Only damage is no reason to doubt the command itself.
      if (!named && (shelves.length === 1 || statusOf(error) !== Exit.badData)) throw error
      const problem = `The shelf ${named?.shelf ?? from} was not ${words.past}: ${messageOf(error)}`
      failures.push(new Failure(statusOf(error), problem))
    }
  }
  const done = made.length > 0 ? `${words.did} ${made.join(', ')}.` : ''
  if (failures[0])
    throw new Failure(failures[0].status, [...failures.map(({ message }) => message), done].join(' '))
  const names = others.map(({ shelf }) => shelf)
  await report(
    flags,
    { [words.field]: made[0], ...(names.length > 0 && { [flags.all ? 'shelves' : 'omitted']: names }) },
    done,
  )
  if (!flags.all)
    hint(flags, names, `These named shelves were not ${words.past}:`, `Add --all to ${words.verb} them too.`)
}

export const backup: Command = {
  takes: ['TO'],
  flags: ['force', 'all'],
  run: (file, [to = ''], flags) =>
    forEachShelf(
      file,
      flags,
      { field: 'backup', did: 'Backed up to', verb: 'copy', past: 'copied' },
      async (named) => {
        const store = storeAt(named?.file ?? file, 'r', { ...flags, suffix: named?.suffix })
        const path = named ? pathOf(to) + named.suffix : to
        await copying(store, path, 'Add --force to replace it.', () =>
          store.backup(path, { overwrite: flags.force }),
        )
        return path
      },
    ),
}

export const restore: Command = {
  first: 'BACKUP',
  takes: ['FILE'],
  flags: ['all'],
  async run(from, [file = ''], flags) {
    if (!fileOf(from))
      throw new Failure(Exit.usage, 'The backup comes first, and is a file: shelvedb restore BACKUP FILE')
    if (flags.all && !fileOf(file) && /[?&]shelf=/.test(file))
      throw new Failure(
        Exit.usage,
        '--all restores each named shelf under its own name, so it cannot go with ?shelf=.',
      )
    await forEachShelf(
      from,
      flags,
      { field: 'restored', did: 'Restored', verb: 'restore', past: 'restored' },
      (named) =>
        using(storeAt(file, 'c', { ...flags, shelf: named?.shelf }), async (store) => {
          await withProgress('Restoring', () => store.restore(named?.file ?? from))
          return (await store.stats()).location
        }),
    )
  },
}

export const recover: Command = {
  takes: ['TO'],
  flags: [],
  async run(file, [to = ''], flags) {
    const store = storeAt(file, 'r', flags)
    const result = await copying(store, to, 'Choose another name.', () => store.recover(to))
    const lost = result.ok ? 'Found no damage.' : `Found ${counted(result.problems.length, 'problem')}.`
    return reportOn(result, flags, `Saved ${counted(result.keys, 'key')} to ${to}. ${lost}`)
  },
}
