import { parseArgs } from 'node:util'
import { Exit, Failure, messageOf } from './failure.ts'

export interface Flags {
  json?: boolean
  force?: boolean
  all?: boolean
  rich?: boolean
  resume?: boolean
  reverse?: boolean
  count?: boolean
  help?: boolean
  where?: string[]
  start?: string
  end?: string
  prefix?: string
  limit?: string
  key?: string
  collection?: string
  queue?: string
  state?: string
  retry?: string
  cancel?: string
  port?: string
  ttl?: string
  backend?: string
  format?: string
  encoding?: string
  'python-encoding'?: string
  lockfile?: string
  timeout?: string
}

const text = { type: 'string' } as const
const OPTIONS = {
  json: { type: 'boolean' },
  force: { type: 'boolean' },
  all: { type: 'boolean' },
  rich: { type: 'boolean' },
  resume: { type: 'boolean' },
  reverse: { type: 'boolean' },
  count: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  where: { type: 'string', multiple: true },
  start: text,
  end: text,
  prefix: text,
  limit: text,
  key: text,
  collection: text,
  queue: text,
  state: text,
  retry: text,
  cancel: text,
  port: text,
  ttl: text,
  backend: text,
  format: text,
  encoding: text,
  'python-encoding': text,
  lockfile: text,
  timeout: text,
} as const

export function parse(args: string[]): { words: string[]; flags: Flags } {
  try {
    // A negative number is a value, not an option. No real argument can hold a NUL.
    const hidden = args.map((arg) => (/^-\d/.test(arg) ? `\0${arg}` : arg))
    const { positionals, values } = parseArgs({ args: hidden, options: OPTIONS, allowPositionals: true })
    const show = <T>(value: T) => (typeof value === 'string' ? value.replace('\0', '') : value)
    const flags = Object.fromEntries(
      Object.entries(values).map(([name, value]) => [
        name,
        Array.isArray(value) ? value.map(show) : show(value),
      ]),
    )
    return { words: positionals.map(show), flags }
  } catch (error) {
    throw new Failure(Exit.usage, messageOf(error))
  }
}

export function wholeNumber(
  option: string,
  given: string | undefined,
  most: number = Number.MAX_SAFE_INTEGER,
): number | undefined {
  if (given === undefined) return undefined
  if (/^\d+$/.test(given) && Number(given) <= most) return Number(given)
  const range = most < Number.MAX_SAFE_INTEGER ? `from 0 to ${most}` : 'such as 10'
  throw new Failure(Exit.usage, `--${option} takes a whole number ${range}, not "${given}".`)
}

const UNITS: Record<string, number> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 }

export function milliseconds(option: string, time: string | undefined): number | undefined {
  if (time === undefined) return undefined
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)(ms|s|m|h|d)$/.exec(time) ?? []
  if (!amount)
    throw new Failure(
      Exit.usage,
      `--${option} takes a time with its unit, such as 500ms, 30s, 10m, 2h or 7d, not "${time}".`,
    )
  return Number(amount) * (UNITS[unit] ?? 1)
}
