import type { Report } from '@shelvedb/core'
import { forTheCommand } from '../advice.ts'
import type { Flags } from '../arguments.ts'
import { Exit } from '../failure.ts'
import { escapeControls, print } from '../terminal.ts'

export interface Command {
  /** What its first word stands for, if not FILE. */
  first?: string
  /** The words that follow that. */
  takes: string[]
  /** The options that it has besides those of every command. */
  flags: (keyof Flags)[]
  /** Gives the exit status, if that is not 0. */
  run(file: string, words: string[], flags: Flags): Promise<number | undefined> | Promise<void>
}

export function report(flags: Flags, result: object, text: string): Promise<void> {
  return print(flags.json ? JSON.stringify(result) : text)
}

/** Prints the problems and then the verdict, and returns the exit status. */
export async function reportOn(result: Report, flags: Flags, verdict: string): Promise<number | undefined> {
  await report(
    flags,
    result,
    [...result.problems.map(({ message }) => forTheCommand(message)), verdict].join('\n'),
  )
  return result.ok ? undefined : Exit.badData
}

export function table(cells: string[][]): string {
  const rows = cells.map((row) => row.map(escapeControls))
  const widthOf = (column: number) => Math.max(...rows.map((row) => row[column]?.length ?? 0))
  const widths = rows[0]?.map((_cell, column) => widthOf(column)) ?? []
  const lineOf = (row: string[]) => row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')
  return rows.map((row) => lineOf(row).trimEnd()).join('\n')
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`
}

/** Names, on standard error, the shelves or indexes that a command has left out. */
export function hint(flags: Flags, names: string[], before: string, advice: string): void {
  if (names.length > 0 && !flags.json)
    console.error(escapeControls(`${before} ${names.join(', ')}. ${advice}`))
}
