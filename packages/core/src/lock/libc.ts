import { koffi, once } from '../binaries.ts'

/** Whether the layout of the system's structures is known. */
export const KNOWN_SYSTEM: boolean =
  process.platform === 'linux' && (process.arch === 'x64' || process.arch === 'arm64')

/** A function of Linux's C library. It gives undefined on any other system, and where the library lacks it. */
export function linuxCall<R = number>(signature: string): (...args: unknown[]) => R | undefined {
  const bound = once(() => {
    try {
      return KNOWN_SYSTEM ? koffi.load(null).func(signature) : undefined
    } catch {
      return undefined
    }
  })
  return (...args) => bound()?.(...args)
}

/** A path in `/proc/self`. The tracers of Nitro and others would take a literal one for a file to deploy. */
export const ofThisProcess = (name: string): string => ['', 'proc', 'self', name].join('/')
