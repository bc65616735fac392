import { progressChannel } from '../channels.ts'

/** Passes on the pages of long work, and tells whoever listens how many records it has come to. */
export async function* counting<T>(pages: AsyncIterable<T>, work: 'read' | 'write'): AsyncGenerator<T> {
  let records = 0
  for await (const page of pages) {
    if (Array.isArray(page)) records += page.length
    if (progressChannel.hasSubscribers) progressChannel.publish({ work, records })
    yield page
  }
}
