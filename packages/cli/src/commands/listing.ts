import { createReadStream, createWriteStream } from 'node:fs'
import { finished, pipeline } from 'node:stream/promises'
import type { Shelf } from '@shelvedb/core'
import { type Flags, wholeNumber } from '../arguments.ts'
import { dumpLine } from '../dump.ts'
import { Exit, Failure } from '../failure.ts'
import { prefixFrom, valueFrom } from '../index-values.ts'
import { outputIsFile } from '../pipes.ts'
import { scratchFile } from '../scratch.ts'
import { storeAt, using } from '../stores.ts'
import { Lines, withProgress } from '../terminal.ts'
import { type Command, report } from './command.ts'

const WITH_SNAPSHOTS = ['lmdb', 'postgres', 'memory']

/** Where readers hold the lock, the output goes through a file: a pager left open would stop the server. */
function list(
  file: string,
  flags: Flags,
  write: (shelf: Shelf, lines: Lines, count: () => void) => Promise<void>,
): Promise<void> {
  return using(storeAt(file, 'r', flags), async (store) => {
    const direct = outputIsFile() || WITH_SNAPSHOTS.includes((await store.stats()).backend)
    const spool = direct ? undefined : createWriteStream(scratchFile())
    const lines = new Lines(spool)
    const work = (count: () => void) => store.read((shelf) => write(shelf, lines, count))
    await (process.stdout.isTTY && direct ? work(() => {}) : withProgress('Reading', work))
    await lines.flush()
    if (!spool) return
    await finished(spool.end())
    await pipeline(createReadStream(spool.path), process.stdout, { end: false })
  })
}

export const keys: Command = {
  takes: [],
  flags: ['prefix', 'limit'],
  run: (file, _words, flags) =>
    list(file, flags, async (shelf, lines, count) => {
      let opening = '['
      for await (const key of shelf.keys({
        prefix: flags.prefix,
        limit: wholeNumber('limit', flags.limit),
      })) {
        await lines.write(flags.json ? opening + JSON.stringify(key) : key)
        opening = ','
        count()
      }
      if (flags.json) await lines.write(opening === '[' ? '[]' : ']')
    }),
}

export const exportAll: Command = {
  takes: [],
  flags: ['prefix'],
  run: (file, _words, flags) =>
    list(file, flags, async (shelf, lines, count) => {
      for await (const record of shelf.records({ prefix: flags.prefix })) {
        await lines.write(dumpLine(record))
        count()
      }
    }),
}

export const query: Command = {
  takes: ['INDEX'],
  flags: ['where', 'prefix', 'start', 'end', 'reverse', 'limit', 'count'],
  async run(file, [name = ''], flags) {
    const { where, prefix, start, end, reverse } = flags
    const limit = wholeNumber('limit', flags.limit)
    const bounds = {
      where: where?.map(valueFrom),
      prefix: prefix === undefined ? prefix : prefixFrom(prefix),
      start: start === undefined ? start : valueFrom(start),
      end: end === undefined ? end : valueFrom(end),
    }
    if (flags.count) {
      if (reverse || limit !== undefined)
        throw new Failure(Exit.usage, '--count counts every match, so it goes without --limit and --reverse.')
      const count = await using(storeAt(file, 'r', flags), (store) => store.index(name).count(bounds))
      return report(flags, { count }, String(count))
    }
    await list(file, flags, async (shelf, lines, count) => {
      for await (const record of shelf.index(name).records({ ...bounds, reverse, limit })) {
        await lines.write(dumpLine(record))
        count()
      }
    })
  },
}
