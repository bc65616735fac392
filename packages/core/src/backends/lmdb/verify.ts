import { nextTurn } from '../../clock.ts'
import { damaged } from '../../errors.ts'
import type { Meta } from './header.ts'
import { TreePage } from './page.ts'
import { Walk } from './walk.ts'

/** Throws CORRUPT at the first flaw in a commit's pages, of which it reads about `budget` at most. */
export async function verifyTrees(fd: number, file: string, meta: Meta, budget: number): Promise<void> {
  let leaves = 0
  for (const found of new Walk(fd, meta, budget).leaves()) {
    if (!(found instanceof TreePage)) throw damaged(file, found.reason)
    if (++leaves % 512 === 0) await nextTurn()
  }
}
