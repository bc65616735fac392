import { ShelveError, type Store, type StoredIndex } from '@shelvedb/core'
import type { Flags } from '../arguments.ts'
import { Exit, Failure, messageOf, statusOf } from '../failure.ts'
import { storeAt, using } from '../stores.ts'
import { escapeControls, withProgress } from '../terminal.ts'
import { type Command, report, table } from './command.ts'

type Described = StoredIndex & { entries: number | null }

/** Each has a store of its own, so that one which the records rule out does not stop the others. */
async function resumeBuilds(file: string, flags: Flags): Promise<void> {
  const stored = await using(storeAt(file, 'r', flags), (store) => store.indexes())
  const refusals: string[] = []
  for (const index of stored.filter(({ ready }) => !ready)) {
    await using(storeAt(file, 'w', { ...flags, indexes: [index] }), (store) =>
      withProgress(`Building ${escapeControls(index.name)}`, () => store.ready()),
    ).catch((error) => {
      if (statusOf(error) !== Exit.badData) throw error
      refusals.push(messageOf(error))
    })
  }
  if (refusals.length > 0) throw new Failure(Exit.badData, refusals.join(' '))
}

async function described(store: Store): Promise<Described[]> {
  const all: Described[] = []
  for (const index of await store.indexes())
    all.push({ ...index, entries: index.ready ? await store.index(index.name).count() : null })
  return all
}

function tableOf(all: Described[]): string {
  const heading = ['name', 'keys', 'by', 'options', 'state', 'entries']
  const rows = all.map((index) => [
    index.name,
    index.keys,
    index.by.join(', '),
    (['unique', 'ignoreCase'] as const).filter((option) => index[option]).join(', ') || '-',
    index.ready ? 'ready' : 'building',
    index.entries?.toLocaleString('en-US') ?? '-',
  ])
  return table([heading, ...rows])
}

export const indexes: Command = {
  takes: [],
  flags: ['resume'],
  async run(file, _words, flags) {
    if (flags.resume) await resumeBuilds(file, flags)
    const all = await using(storeAt(file, 'r', flags), described)
    await report(flags, all, all.length > 0 ? tableOf(all) : 'It has no indexes.')
    if (!flags.json && all.some(({ ready }) => !ready))
      console.error('If no process is building them any more, add --resume to finish the builds.')
  },
}

export const dropIndex: Command = {
  takes: ['NAME'],
  flags: [],
  async run(file, [name = ''], flags) {
    const quoted = JSON.stringify(name)
    const found = await using(storeAt(file, 'w', flags), (store) =>
      withProgress('Dropping', () => store.dropIndex(name)),
    )
    if (!found)
      throw new ShelveError('SHELVE_NOT_FOUND', `There is no index ${quoted}. See "shelvedb indexes".`)
    await report(flags, { dropped: name }, `Dropped the index ${quoted}.`)
  },
}
