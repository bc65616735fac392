export const BUN: boolean = process.versions.bun !== undefined
export const NODE: boolean = !BUN && process.versions.deno === undefined
