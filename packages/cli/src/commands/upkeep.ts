import { type Report, ShelveError, type Store } from '@shelvedb/core'
import { forTheCommand } from '../advice.ts'
import type { Flags } from '../arguments.ts'
import { Exit, Failure, messageOf, statusOf } from '../failure.ts'
import { fileOf, pathOf, shelvesBeside, storeAt, using } from '../stores.ts'
import { escapeControls, withProgress } from '../terminal.ts'
import { type Command, counted, report } from './command.ts'

export const info: Command = {
  takes: [],
  flags: [],
  async run(file, _words, flags) {
    const stats = await using(storeAt(file, 'r', flags), (store) => store.stats())
    await report(
      flags,
      stats,
      Object.entries(stats)
        .map(([name, value]) => `${name.padEnd(9)} ${value}`)
        .join('\n'),
    )
  },
}

async function reportOn(result: Report, flags: Flags, verdict: string): Promise<number | undefined> {
  await report(
    flags,
    result,
    [...result.problems.map(({ message }) => forTheCommand(message)), verdict].join('\n'),
  )
  return result.ok ? undefined : Exit.badData
}

export const check: Command = {
  takes: [],
  flags: [],
  async run(file, _words, flags) {
    const result = await using(storeAt(file, 'r', flags), (store) =>
      withProgress('Checking', () => store.check()),
    )
    return reportOn(result, flags, `${result.ok ? 'ok' : 'damaged'}: read ${counted(result.keys, 'key')}`)
  },
}

export const compact: Command = {
  takes: [],
  flags: [],
  run: (file, _words, flags) =>
    using(storeAt(file, 'w', flags), async (store) => {
      const { bytes: before } = await store.stats()
      await withProgress('Compacting', () => store.compact())
      const { bytes: after } = await store.stats()
      await report(
        flags,
        { before, after },
        `Compacted from ${counted(before, 'byte')} to ${counted(after, 'byte')}.`,
      )
    }),
}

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

/** For a mere hint, a directory that may not be listed is no failure. */
function listed(location: string): ReturnType<typeof shelvesBeside> {
  try {
    return shelvesBeside(location)
  } catch {
    return []
  }
}

export const backup: Command = {
  takes: ['TO'],
  flags: ['force', 'all'],
  async run(file, [to = ''], flags) {
    const copy = (store: Store, path: string) =>
      copying(store, path, 'Add --force to replace it.', () => store.backup(path, { overwrite: flags.force }))
    const location = fileOf(file)
    if (flags.all && !location)
      throw new Failure(Exit.usage, '--all is for files. On PostgreSQL, use pg_dump.')
    const others = location ? (flags.all ? shelvesBeside(location) : listed(location)) : []
    await copy(storeAt(file, 'r', flags), to)
    const made = [to]
    const failures: Failure[] = []
    for (const { file: beside, suffix, shelf } of flags.all ? others : []) {
      const path = pathOf(to) + suffix
      await copy(storeAt(beside, 'r', { ...flags, suffix }), path).then(
        () => made.push(path),
        (error) =>
          failures.push(
            new Failure(statusOf(error), `The shelf ${shelf} was not copied: ${messageOf(error)}`),
          ),
      )
    }
    const done = `Backed up to ${made.join(', ')}.`
    if (failures[0])
      throw new Failure(failures[0].status, [...failures.map(({ message }) => message), done].join(' '))
    const names = others.map(({ shelf }) => shelf)
    await report(
      flags,
      { backup: to, ...(names.length > 0 && { [flags.all ? 'shelves' : 'omitted']: names }) },
      done,
    )
    if (names.length > 0 && !flags.all && !flags.json)
      console.error(
        escapeControls(
          `These named shelves were not copied: ${names.join(', ')}. Add --all to copy them too.`,
        ),
      )
  },
}

export const recover: Command = {
  takes: ['TO'],
  flags: [],
  async run(file, [to = ''], flags) {
    const store = storeAt(file, 'r', flags)
    const result = await copying(store, to, 'Choose another name.', () => store.recover(to))
    const lost = result.ok ? 'Nothing was lost.' : `Found ${counted(result.problems.length, 'problem')}.`
    return reportOn(result, flags, `Saved ${counted(result.keys, 'key')} to ${to}. ${lost}`)
  },
}
