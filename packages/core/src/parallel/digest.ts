import type { Hash } from 'node:crypto'

/** Node's crypto module takes 7 ms to load, and most programs never check a large read. */
export function newDigest(): Hash {
  return process.getBuiltinModule('node:crypto').createHash('sha256')
}
