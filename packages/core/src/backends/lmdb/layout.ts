import { rmSync, writeFileSync } from 'node:fs'
import { isMainThread } from 'node:worker_threads'
import type { RootDatabase, RootDatabaseOptions } from 'lmdb'
import { ignore } from '../../awaitable.ts'
import { lmdbLibrary } from '../../binaries.ts'
import { performance, sleep } from '../../clock.ts'
import { isFault, systemFault } from '../../errors.ts'
import type { Key } from '../../kv/keys.ts'
import { sizeOf } from '../file/disk.ts'
import { DATA } from './keys.ts'
import { assertInternals } from './probe.ts'

/** A string is a key of the shelf; a Buffer is taken as it is. */
export type Database = RootDatabase<Buffer, Key | Buffer>

/** Stands for a key that is never stored, and is told where the library has put that key. */
export type Condition = { memory: Buffer | undefined; at: number }
/** It differs from `FORMAT_KEY` in one byte, so that no thread can read a mixture of the two. */
const NEVER_STORED = Buffer.from('\0shelvedc')

const keyEncoder = {
  writeKey(key: Key | Buffer | Condition, target: Buffer, start: number): number {
    if (typeof key !== 'string') {
      if (!('memory' in key)) return start + key.copy(target, start)
      key.memory = Buffer.from(target.buffer, target.byteOffset, target.byteLength)
      key.at = start
      return start + NEVER_STORED.copy(target, start)
    }
    // lmdb-js takes a RangeError as the sign to offer a larger buffer.
    if (start + 1 + key.length > target.length) throw new RangeError('The key does not fit')
    let at = start
    target[at++] = DATA
    for (let i = 0; i < key.length; i++) target[at++] = key.charCodeAt(i)
    return at
  },
  readKey: (source: Buffer, start: number, end: number): Key => source.toString('latin1', start + 1, end),
}

/** The statuses with which the library's write thread calls back while it still runs. */
const STILL_WRITING = [1, 2]
/** A thread that has committed has only microseconds of work left, unless it waits for another process. */
const THREAD_PATIENCE_MS = 1000
const writeThreads = new WeakMap<Database, { running: number }>()

type StartWriting = (address: number, report: (status: number) => unknown) => void

/** A commit's promise can resolve before its thread is done with the environment, which a close would then free. */
function countWriteThreads(db: Database): void {
  const { env } = db as unknown as { env: { startWriting: StartWriting } }
  const startWriting = env.startWriting.bind(env)
  const threads = { running: 0 }
  const counted: StartWriting = (address, report) => {
    startWriting(address, (status) => {
      if (!STILL_WRITING.includes(status)) threads.running--
      return report(status)
    })
    threads.running++
  }
  Object.defineProperty(env, 'startWriting', { value: counted, configurable: true })
  writeThreads.set(db, threads)
}

const MOST_READERS = 4096

/** LMDB would leave a new `-lock` file as a hole and map it, and on a full disk touching that kills the process. */
function allocateReaderTable(file: string, mode: number): void {
  if (sizeOf(file)) return
  try {
    writeFileSync(file, Buffer.alloc(64 * (MOST_READERS + 2)), { mode: mode | 0o600 })
  } catch (error) {
    // Whoever may not write it reads without one.
    if (isFault(systemFault(error, file), 'PERMISSION')) return
    rmSync(file, { force: true })
    throw error
  }
}

export function openDatabase(path: string, mode: number, options: RootDatabaseOptions = {}): Database {
  allocateReaderTable(`${path}-lock`, mode)
  const settings = {
    path,
    noSubdir: true,
    encoding: 'binary',
    keyEncoder,
    // With it, a commit is visible, and its promise resolved, before it is on disk.
    overlappingSync: false,
    // Batches are cut above the backend.
    eventTurnBatching: false,
    txnStartThreshold: 1,
    // Starting to write in mid-batch saves time and memory. But if a worker ends just then, the write waits for good.
    ...(isMainThread ? {} : { batchStartThreshold: Number.POSITIVE_INFINITY }),
    maxReaders: MOST_READERS,
    permissionsMode: mode,
    ...options,
  } as const
  const db: Database = lmdbLibrary.open(settings as RootDatabaseOptions & { path: string })
  try {
    assertInternals(db)
  } catch (error) {
    db.close().catch(ignore)
    throw error
  }
  // The library lists every database for good, which would keep a closed one's buffers alive.
  const { allDbs } = lmdbLibrary as unknown as { allDbs: Map<string, unknown> }
  for (const [name, listed] of allDbs) if (listed === db) allDbs.delete(name)
  countWriteThreads(db)
  return db
}

export async function closeDatabase(db: Database): Promise<void> {
  const deadline = performance.now() + THREAD_PATIENCE_MS
  while (writeThreads.get(db)?.running && performance.now() < deadline) await sleep(1)
  await db.close()
}
