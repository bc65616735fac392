import { koffi } from '../binaries.ts'
import { libc } from './libc.ts'

const PROT_READ = 1
const PROT_WRITE = 2
const MAP_SHARED = 1

/** The start of a file as memory that all processes share. Touching a page beyond the file's end kills the process. */
export interface Mapping {
  /** Empty once it is closed. */
  words: Int32Array
  close(): void
}

/**
 * A mapping keeps its descriptor's locks alive, even after its thread has ended. So `fd` must hold none.
 * It is writable even where it is only read, as Bun compiles `Atomics.load` to an instruction that writes.
 */
export function mapFile(fd: number, bytes: number): Mapping | undefined {
  const address = libc.mmap?.(null, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0)
  if (!address || BigInt.asIntN(64, address) === -1n) return undefined
  return {
    words: new Int32Array(koffi.view(address, bytes)),
    close() {
      this.words = new Int32Array(0)
      libc.munmap?.(address, bytes)
    },
  }
}
