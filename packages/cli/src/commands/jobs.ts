import type { Shelf } from '@shelvedb/core'
import { type JobState, type Queue, queue, queueNames } from '@shelvedb/jobs'
import { type Flags, wholeNumber } from '../arguments.ts'
import { Exit, Failure } from '../failure.ts'
import { taggedToPrint } from '../printable.ts'
import { storeAt, using } from '../stores.ts'
import { type Command, counted, report, table } from './command.ts'

const STATES: JobState[] = ['waiting', 'running', 'failed']
const SHOWN_BY_DEFAULT = 20
const SHOWN_CHARACTERS = 120

async function queuesIn(shelf: Shelf, flags: Flags): Promise<Queue[]> {
  const names = flags.queue === undefined ? await queueNames(shelf) : [flags.queue]
  return names.map((name) => queue(name))
}

async function described(shelf: Shelf, jobs: Queue, state: JobState, limit: number) {
  const counts = { waiting: 0, running: 0, failed: 0 }
  for (const each of STATES) counts[each] = await jobs.count(shelf, { state: each })
  const listed = limit > 0 ? (await jobs.page(shelf, { state, limit })).jobs : []
  return {
    queue: jobs.name,
    ...counts,
    jobs: listed.map((job) => ({
      ...job,
      data: job.data === undefined ? undefined : taggedToPrint(job.id, job.data),
    })),
  }
}

function textOf(all: Awaited<ReturnType<typeof described>>[], state: JobState): string {
  if (all.length === 0) return 'It has no jobs.'
  const counts = all.map((one) => [one.queue, ...STATES.map((each) => one[each].toLocaleString('en-US'))])
  const rows = all.flatMap(({ queue, jobs }) =>
    jobs.map(({ id, attempt, at, error }) => {
      const message = error?.message.replace(/\s+/g, ' ') ?? '-'
      const shown = message.length > SHOWN_CHARACTERS ? `${message.slice(0, SHOWN_CHARACTERS)}…` : message
      return [id, queue, String(attempt), at.toISOString(), shown]
    }),
  )
  const parts = [table([['queue', ...STATES], ...counts])]
  const heading = [`${state} job`, 'queue', 'attempts', state === 'waiting' ? 'due' : 'since', 'error']
  if (rows.length > 0) parts.push(table([heading, ...rows]))
  const more = all.reduce((sum, one) => sum + one[state], 0) - rows.length
  if (more > 0) parts.push(`Raise --limit to see ${counted(more, `more ${state} job`)}.`)
  return parts.join('\n\n')
}

async function list(file: string, flags: Flags): Promise<void> {
  const state = STATES.find((each) => each === (flags.state ?? 'failed'))
  if (!state) throw new Failure(Exit.usage, `--state takes waiting, running or failed, not "${flags.state}".`)
  const limit = wholeNumber('limit', flags.limit) ?? SHOWN_BY_DEFAULT
  const all = await using(storeAt(file, 'r', flags), (store) =>
    store.read(async (shelf) =>
      Promise.all((await queuesIn(shelf, flags)).map((jobs) => described(shelf, jobs, state, limit))),
    ),
  )
  await report(flags, all, textOf(all, state))
}

async function change(file: string, action: 'retry' | 'cancel', id: string, flags: Flags): Promise<void> {
  const name = await using(storeAt(file, 'w', flags), (store) =>
    store.write(async (shelf) => {
      for (const jobs of await queuesIn(shelf, flags)) if (await jobs[action](shelf, id)) return jobs.name
      return undefined
    }),
  )
  const missing = `There is no ${action === 'retry' ? 'failed job' : 'job'} ${JSON.stringify(id)}.`
  if (!name) throw new Failure(Exit.noKey, `${missing} See "shelvedb jobs".`)
  const done = action === 'retry' ? 'is waiting again' : 'is cancelled'
  await report(flags, { queue: name, id, action }, `The job ${id} of the queue "${name}" ${done}.`)
}

export const jobs: Command = {
  takes: [],
  flags: ['queue', 'state', 'limit', 'retry', 'cancel'],
  async run(file, _words, flags) {
    const action = (['retry', 'cancel'] as const).find((name) => flags[name] !== undefined)
    if (!action) return list(file, flags)
    const other = (['cancel', 'state', 'limit'] as const).find((name) => name !== action && name in flags)
    if (other) throw new Failure(Exit.usage, `--${action} does not go with --${other}.`)
    return change(file, action, flags[action] ?? '', flags)
  },
}
