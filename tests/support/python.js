import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { execute } from './actors.js'
import { PYTHON } from './needs.js'
import { tempFolder } from './shelves.js'

export const FIXTURES = join(import.meta.dirname, '../fixtures')

/** Runs Python with `peer.py`, `make.py` and `db185.py` importable, and gives what it prints. */
export async function python(source, ...args) {
  const env = {
    ...process.env,
    PYTHONPATH: `${import.meta.dirname}:${FIXTURES}/python-shelves:${FIXTURES}/db185`,
    PYTHONDONTWRITEBYTECODE: '1',
  }
  const { stdout, stderr, status } = await execute(
    PYTHON,
    ['-c', `from peer import *\n${source}`, ...args.map(String)],
    { env },
  )
  if (status !== 0) throw new Error(`Python failed: ${stderr}`)
  return stdout.trim()
}

export function copyOfFixture(folder) {
  const copy = tempFolder()
  cpSync(join(FIXTURES, folder), copy, { recursive: true })
  return join(copy, 'shelf')
}
