import { ShelveError } from '@shelvedb/core'
import { forTheCommand } from '../advice.ts'
import { Exit, Failure } from '../failure.ts'
import { storeAt, using } from '../stores.ts'
import { withProgress } from '../terminal.ts'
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

export const check: Command = {
  takes: [],
  flags: [],
  async run(file, _words, flags) {
    const result = await using(storeAt(file, 'r', flags), (store) =>
      withProgress('Checking', () => store.check()),
    )
    const verdict = `${result.ok ? 'ok' : 'damaged'}: read ${counted(result.keys, 'key')}`
    await report(
      flags,
      result,
      [...result.problems.map(({ message }) => forTheCommand(message)), verdict].join('\n'),
    )
    return result.ok ? undefined : Exit.badData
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

export const backup: Command = {
  takes: ['TO'],
  flags: ['force'],
  async run(file, [to = ''], flags) {
    try {
      await using(storeAt(file, 'r', flags), (store) =>
        withProgress('Copying', () => store.backup(to, { overwrite: flags.force })),
      )
    } catch (error) {
      const exists =
        error instanceof ShelveError && (error.cause as NodeJS.ErrnoException | undefined)?.code === 'EEXIST'
      throw exists ? new Failure(Exit.exists, `${to} exists. Add --force to replace it.`) : error
    }
    await report(flags, { backup: to }, `Backed up to ${to}.`)
  },
}
