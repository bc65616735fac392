import type { Format } from '../file/backend.ts'
import { sizeOf } from '../file/disk.ts'
import { berkeleyLibrary } from './berkeley.ts'
import { hashFormat } from './hash-file.ts'

export function loadDbhash(path: string): Format {
  return hashFormat(berkeleyLibrary(sizeOf(path) ? path : undefined, 'dbhash'))
}
