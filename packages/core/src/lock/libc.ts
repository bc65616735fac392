import { koffi, withKoffi } from '../binaries.ts'

type Call<R = number> = ((...args: unknown[]) => R) | undefined

/** Functions of Linux's C library. Each is undefined where the layout of the system's structures is not known. */
export const libc: {
  mmap?: Call<bigint>
  munmap?: Call
  /** With a number for its argument, and with a structure. */
  fcntl?: Call
  fcntlWith?: Call
  getrlimit?: Call
  /** Older C libraries lack it too. */
  statx?: Call
} = {}

withKoffi(() => {
  if (process.platform !== 'linux' || (process.arch !== 'x64' && process.arch !== 'arm64')) return
  const library = koffi.load(null)
  libc.mmap = library.func('void *mmap(void *, size_t, int, int, int, int64_t)')
  libc.munmap = library.func('int munmap(void *, size_t)')
  libc.fcntl = library.func('int fcntl(int, int, int)')
  libc.fcntlWith = library.func('int fcntl(int, int, void *)')
  libc.getrlimit = library.func('int getrlimit(int, void *)')
  try {
    libc.statx = library.func('int statx(int, const char *, int, unsigned int, void *)')
  } catch {}
})

/** A path in `/proc/self`. The tracers of Nitro and others would take a literal one for a file to deploy. */
export const ofThisProcess = (name: string): string => ['', 'proc', 'self', name].join('/')
