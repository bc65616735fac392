import { closeSync, openSync, readFileSync, writeSync } from 'node:fs'
import { sql, tableOf } from './postgres-server.js'

/** Changes a file in place, as a disk would, so that those who have it open keep it. */
export function overwrite(file, at, bytes) {
  const fd = openSync(file, 'r+')
  writeSync(fd, bytes, 0, bytes.length, at)
  closeSync(fd)
}

/** Turns `from` into `to`, which is as long, wherever an lmdb file or a PostgreSQL shelf has it in a key or a value. */
export async function garble({ filename, backend }, from, to) {
  const [old, changed] = [from, to].map((text) => Buffer.from(text, 'latin1'))
  if (backend) {
    const bytes = readFileSync(filename)
    if (!bytes.includes(old)) throw new Error(`The file does not have ${from}`)
    for (let at = bytes.indexOf(old); at >= 0; at = bytes.indexOf(old, at + 1))
      overwrite(filename, at, changed)
    return
  }
  const table = await tableOf(filename)
  for (const column of ['key', 'value']) {
    const place = `position($1::bytea IN ${column})`
    await sql(
      filename,
      `UPDATE ${table} SET ${column} = overlay(${column} PLACING $2::bytea FROM ${place}) WHERE ${place} > 0`,
      [old, changed],
    )
  }
}
