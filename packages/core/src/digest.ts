import type { Hash } from 'node:crypto'
import { requirePackage } from './packages.ts'

let crypto: typeof import('node:crypto') | undefined

/** Node's crypto module takes 7 ms to load, and most programs never check a large read. */
export function newDigest(): Hash {
  crypto ??= requirePackage<typeof import('node:crypto')>('node:crypto')
  return crypto.createHash('sha256')
}
