import { fileOf, listed, storeAt, using } from '../stores.ts'
import { withProgress } from '../terminal.ts'
import { type Command, counted, hint, report, reportOn } from './command.ts'

export const info: Command = {
  takes: [],
  flags: [],
  async run(file, _words, flags) {
    const stats = await using(storeAt(file, 'r', flags), (store) =>
      withProgress('Counting', () => store.stats()),
    )
    await report(
      flags,
      stats,
      Object.entries(stats)
        .filter(([, value]) => value !== undefined)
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

export const upgrade: Command = {
  takes: [],
  flags: [],
  async run(file, _words, flags) {
    const stats = () => using(storeAt(file, 'r', flags), (store) => store.stats())
    const { format: before } = await stats()
    await using(storeAt(file, 'w', flags), (store) => withProgress('Upgrading', () => store.upgrade()))
    const { format: after } = await stats()
    const text =
      before === after ? `It has format ${after} already.` : `Upgraded from format ${before} to ${after}.`
    await report(flags, { before, after }, text)
    const path = fileOf(file)
    const others = path ? listed(path).map(({ file: beside }) => beside) : []
    hint(flags, others, 'Each of these named shelves has a format of its own:', 'Upgrade them one by one.')
  },
}
