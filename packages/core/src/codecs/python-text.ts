import type { PythonObject } from './python.ts'

// The text that Python's `str` gives for those of its value types that stay PythonObjects.

const pad = (number: number, width = 2) => String(number).padStart(width, '0')
const fraction = (microseconds: number) => (microseconds ? `.${pad(microseconds, 6)}` : '')

/** Empty unless both names are text. A dump can put anything there, even the object itself. */
export function classOf({ module, className }: Partial<PythonObject>): string {
  return typeof module === 'string' && typeof className === 'string' ? `${module}.${className}` : ''
}

function packed(args: unknown[], length: number): Buffer | undefined {
  const [bytes] = args
  return bytes instanceof Uint8Array && bytes.length === length ? Buffer.from(bytes) : undefined
}

function clock(seconds: number, hourWidth: number): string {
  return `${pad(Math.floor(seconds / 3600), hourWidth)}:${pad(Math.floor(seconds / 60) % 60)}:${pad(seconds % 60)}`
}

/** Days, seconds and microseconds, as Python pickles a timedelta. */
function spanOf(args: unknown[] | undefined): [number, number, number] | undefined {
  if (args?.length !== 3 || !args.every(Number.isInteger)) return undefined
  const span = args as [number, number, number]
  return span[1] >= 0 && span[1] < 86_400 && span[2] >= 0 && span[2] < 1e6 ? span : undefined
}

/** The names of the zones that have only ever had one offset. Their sign is the reverse of the usual one. */
const FIXED_ZONE = /^(?:Etc\/)?(?:UTC|UCT|Universal|Zulu|Greenwich|GMT([-+]?\d+)?)$/

/** In microseconds. Null for a zone whose offset depends on the date, and undefined for an unknown one. */
function offsetOf(zone: Partial<PythonObject>): number | null | undefined {
  const first = zone.args?.[0]
  switch (classOf(zone)) {
    case 'datetime.timezone': {
      const span = spanOf((first as PythonObject | undefined)?.args)
      return span && (span[0] * 86_400 + span[1]) * 1e6 + span[2]
    }
    case 'pytz._UTC':
      return 0
    case 'pytz.FixedOffset':
      return Number.isInteger(first) ? (first as number) * 60e6 : undefined
    case 'pytz._p':
    case 'zoneinfo.ZoneInfo._unpickle': {
      const fixed = typeof first === 'string' && FIXED_ZONE.exec(first)
      return fixed ? Number(fixed[1] ?? 0) * -3600e6 : null
    }
    default:
      return undefined
  }
}

function offsetText(zone: Partial<PythonObject>): string | undefined {
  const offset = offsetOf(zone)
  if (typeof offset !== 'number') return offset === null ? '' : undefined
  const size = Math.abs(offset)
  return (
    (offset < 0 ? '-' : '+') + (clock(Math.floor(size / 1e6), 2) + fraction(size % 1e6)).replace(/:00$/, '')
  )
}

function date({ args }: PythonObject): string | undefined {
  const bytes = packed(args, 4)
  return bytes && `${pad(bytes.readUInt16BE(0), 4)}-${pad(bytes.readUInt8(2))}-${pad(bytes.readUInt8(3))}`
}

function time({ args }: PythonObject): string | undefined {
  const bytes = packed(args, 6)
  const offset = args[1] ? offsetText(args[1]) : ''
  if (!bytes || offset === undefined) return undefined
  // The hour's highest bit is the fold.
  const seconds = (bytes.readUInt8(0) & 0x7f) * 3600 + bytes.readUInt8(1) * 60 + bytes.readUInt8(2)
  return clock(seconds, 2) + fraction(bytes.readUIntBE(3, 3)) + offset
}

function timedelta({ args }: PythonObject): string | undefined {
  const span = spanOf(args)
  if (!span) return undefined
  const [days, seconds, microseconds] = span
  const whole = days === 0 ? '' : `${days} ${Math.abs(days) === 1 ? 'day' : 'days'}, `
  return whole + clock(seconds, 1) + fraction(microseconds)
}

function decimal({ args: [digits] }: PythonObject): string | undefined {
  const text = digits instanceof Uint8Array ? Buffer.from(digits).toString('latin1') : digits
  return typeof text === 'string' && /^[\w.+-]+$/.test(text) ? text : undefined
}

function uuid({ state }: PythonObject): string | undefined {
  const number = (state as { int?: unknown } | null | undefined)?.int
  if (typeof number !== 'bigint' && !Number.isSafeInteger(number)) return undefined
  const hex = (number as bigint).toString(16).padStart(32, '0')
  return /^(\w{8})(\w{4})(\w{4})(\w{4})(\w{12})$/.exec(hex)?.slice(1).join('-')
}

const READERS = new Map([
  ['datetime.date', date],
  ['datetime.time', time],
  ['datetime.timedelta', timedelta],
  ['decimal.Decimal', decimal],
  ['uuid.UUID', uuid],
])

/** Undefined for any other class, and for fields that are not as Python pickles them. */
export function textOf(object: PythonObject): string | undefined {
  return Array.isArray(object.args) ? READERS.get(classOf(object))?.(object) : undefined
}
