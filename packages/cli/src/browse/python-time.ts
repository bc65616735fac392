import { fromJSON, type Json, PythonObject, toJSON } from '@shelvedb/core'

// Python pickles a date as four bytes, a time as six, and a datetime as both. They are those of its own clock.

const DATE_BYTES = 4
const TIME_BYTES = 6
/** A bit of a datetime's month, and of a time's hour: the later of two equal times. */
const FOLD = 0x80
const DAY = 86_400_000

const made = (className: string, ...args: unknown[]) =>
  Object.assign(new PythonObject('datetime', className), { args })

/** In milliseconds. */
function fixedZone(offset: number): PythonObject {
  const days = Math.floor(offset / DAY)
  const rest = offset - days * DAY
  return made('timezone', made('timedelta', days, Math.floor(rest / 1000), (rest % 1000) * 1000))
}

/** A zone of dateutil's keeps what it knows in its attributes. */
const attributesOf = ({ state }: PythonObject) => (state ?? {}) as Record<string, unknown>

function nameOf(zone: PythonObject): string | undefined {
  const { _name, _filename, _s } = attributesOf(zone)
  const name = [...zone.args, _name, _filename, _s].find((one) => typeof one === 'string')
  return name?.replace(/^.*\/zoneinfo\//, '')
}

/** The same zone in a form whose offset core can write, if it has just one offset. */
function plainZoneOf(zone: PythonObject): PythonObject {
  if (zone.className === 'tzutc') return fixedZone(0)
  return zone.className === 'tzoffset' ? made('timezone', attributesOf(zone)._offset) : zone
}

/** `instant` is known if core could work out the zone's rules. */
function textOf(packed: Uint8Array, zone: unknown, instant?: number): string {
  const bytes = Buffer.from(packed)
  const [date, time] = [bytes.subarray(0, -TIME_BYTES), bytes.subarray(-TIME_BYTES)]
  const foldAt = date.length > 0 ? 2 : 0
  const fold = bytes.readUInt8(foldAt) & FOLD
  bytes.writeUInt8(bytes.readUInt8(foldAt) & ~FOLD, foldAt)
  const day = date.length > 0 ? `${made('date', date)} ` : ''
  const clock = String(made('time', time))
  let [text, note]: [string, string | undefined] = [clock, 'naive']
  if (zone instanceof PythonObject) {
    const wall = Date.parse(`${day.trim()}T${clock.slice(0, 12)}Z`)
    const known = instant !== undefined && !Number.isNaN(wall)
    const aware = String(made('time', time, known ? fixedZone(wall - instant) : plainZoneOf(zone)))
    if (aware.startsWith(clock)) text = aware
    note = nameOf(zone) ?? (text === clock ? `${zone.module}.${zone.className}` : undefined)
  }
  const notes = [note, fold && 'fold=1'].filter(Boolean)
  return `${day}${text}${notes.length > 0 ? ` (${notes.join(', ')})` : ''}`
}

/** Undefined for a Date that did not come from Python. */
export function datetimeText(date: Date): string | undefined {
  const { origin } = toJSON(date) as { origin?: { fields: number[]; zone?: Json } }
  return (
    origin && textOf(Uint8Array.from(origin.fields), origin.zone && fromJSON(origin.zone), date.getTime())
  )
}

/** For a time, and for a datetime that stays an object, as its zone or its class is unknown. Otherwise undefined. */
export function timeText({ module, className, construction, args }: PythonObject): string | undefined {
  const [bytes, zone] = args
  if (!(bytes instanceof Uint8Array) || args.length > 2) return undefined
  if (module === 'datetime' && className === 'time')
    return bytes.length === TIME_BYTES ? textOf(bytes, zone) : undefined
  // A subclass has a name of its own, so it is known by its bytes.
  if (module === 'builtins' || construction !== 'call') return undefined
  if (bytes.length !== DATE_BYTES + TIME_BYTES || (zone && !(zone instanceof PythonObject))) return undefined
  const text = textOf(bytes, zone)
  return Number.isNaN(Date.parse(`${text.slice(0, 10)}T${text.slice(11, 19)}Z`)) ? undefined : text
}
