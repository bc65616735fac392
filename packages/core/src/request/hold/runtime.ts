import { requirePackage } from '../../packages.ts'

export const BUN: boolean = process.versions.bun !== undefined
export const NODE: boolean = !BUN && process.versions.deno === undefined

/** An `import` of it would also load all of `fetch`, which takes 25 ms. */
export const http: typeof import('node:http') = requirePackage('node:http')
