#!/usr/bin/env node
import { ShelveError } from '@shelvedb/core'
import { hideWarningOfUndeclaredIndexes } from './advice.ts'
import { parse } from './arguments.ts'
import { backup, recover, restore } from './commands/backups.ts'
import { browse } from './commands/browse.ts'
import type { Command } from './commands/command.ts'
import { dropIndex, indexes } from './commands/indexes.ts'
import { jobs } from './commands/jobs.ts'
import { exportAll, keys, query } from './commands/listing.ts'
import { get, remove, set } from './commands/single-key.ts'
import { convert, importAll } from './commands/transfer.ts'
import { check, compact, info, upgrade } from './commands/upkeep.ts'
import { Exit, Failure, messageOf, statusOf } from './failure.ts'
import { HELP } from './help.ts'
import { escapeControls } from './terminal.ts'

const COMMANDS = new Map<string, Command>(
  Object.entries({
    info,
    check,
    compact,
    browse,
    keys,
    get,
    set,
    delete: remove,
    indexes,
    query,
    'drop-index': dropIndex,
    jobs,
    export: exportAll,
    import: importAll,
    backup,
    restore,
    recover,
    upgrade,
    convert,
  }),
)
const COMMON_FLAGS = ['json', 'lockfile', 'timeout', 'python-encoding']

let running: Command | undefined

async function main(args: string[]): Promise<number> {
  const { words, flags } = parse(args)
  const [name, file, ...rest] = words
  if (flags.help || name === 'help' || name === undefined) {
    const asked = flags.help || name === 'help'
    ;(asked ? process.stdout : process.stderr).write(HELP)
    return asked ? Exit.ok : Exit.usage
  }
  const command = COMMANDS.get(name)
  // The word is not repeated: it may be a URL with a password.
  if (!command)
    throw new Failure(
      Exit.usage,
      `The command must be one of ${[...COMMANDS.keys()].join(', ')}. See shelvedb --help.`,
    )
  if (file === undefined || rest.length !== command.takes.length) {
    throw new Failure(
      Exit.usage,
      `Usage: shelvedb ${[name, command.first ?? 'FILE', ...command.takes].join(' ')}`,
    )
  }
  const stray = Object.keys(flags).find((flag) => ![...COMMON_FLAGS, ...command.flags].includes(flag))
  if (stray) throw new Failure(Exit.usage, `${name} has no option --${stray}. See shelvedb --help.`)
  running = command
  return (await command.run(file, rest, flags)) ?? Exit.ok
}

function complain(error: unknown): number {
  const status = statusOf(error)
  const code = error instanceof ShelveError ? error.code : undefined
  const message = messageOf(error)
  const line = process.argv.includes('--json')
    ? JSON.stringify({ error: message, code, status })
    : `shelvedb: ${message}`
  process.stderr.write(`${escapeControls(line)}\n`)
  return status
}

// Whoever was reading has seen enough, as `head` does. But a dump that was cut short must not pass for a whole one.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exit(complain(error))
  process.exit(running === exportAll ? Exit.other : Exit.ok)
})

hideWarningOfUndeclaredIndexes()
process.exitCode = await main(process.argv.slice(2)).catch(complain)
