import { type DatetimeOrigin, PythonObject } from '../python.ts'
import { classOf } from '../python-text.ts'

// Python pickles a datetime as ten bytes of wall-clock time and, if it is aware, its zone.
// A naive one is taken as UTC, so that what it reads as does not depend on the machine.

const DAY = 86_400_000
const RECENT = Date.UTC(2020, 0)
/** A bit of the month's byte: the later of two equal wall-clock times. */
const FOLD = 0x80

/** Gives a zone's offset from UTC at an instant, both in milliseconds. */
type Offsets = (time: number) => number

/** Longer than the name of any zone. */
const LONGEST_NAME = 100

/** More than there are zones. */
const MOST_NAMES = 1000
/** Loading a zone's rules takes far more time and memory than a datetime does. */
const zones = new Map<string, Offsets | undefined>()

function named(zone: string): Offsets | undefined {
  if (zone.length > LONGEST_NAME) return undefined
  const name = zone.toLowerCase()
  if (!zones.has(name)) {
    if (zones.size === MOST_NAMES) zones.clear()
    zones.set(name, load(zone))
  }
  return zones.get(name)
}

function load(zone: string): Offsets | undefined {
  let format: Intl.DateTimeFormat
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' })
  } catch {
    return undefined
  }
  return (time) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([-+])(\d+):(\d+)(?::(\d+))?/.exec(format.format(time)) ?? []
    return (sign === '-' ? -1000 : 1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds))
  }
}

/** Undefined for a zone whose rules only its own code knows. */
function offsetsOf(zone: unknown): Offsets | undefined {
  if (zone === undefined || zone === null) return () => 0
  if (!(zone instanceof PythonObject)) return undefined
  const [first, second] = zone.args
  const fixed = (offset: number) => (Math.abs(offset) < DAY ? () => Math.trunc(offset) : undefined)
  const number = (value: unknown) => (typeof value === 'number' ? value : Number.NaN)
  switch (classOf(zone)) {
    case 'datetime.timezone': {
      const [days, seconds, microseconds] = first instanceof PythonObject ? first.args : []
      return fixed(number(days) * DAY + number(seconds) * 1000 + number(microseconds) / 1000)
    }
    case 'pytz._UTC':
    case 'dateutil.tz.tz.tzutc':
      return fixed(0)
    case 'pytz.FixedOffset':
      return fixed(number(first) * 60_000)
    case 'pytz._p':
      if (second !== undefined) return fixed(number(second) * 1000)
      // A zone that has only ever had one offset is pickled by its name alone.
      return fixed(number(typeof first === 'string' && named(first)?.(RECENT)))
    case 'zoneinfo.ZoneInfo._unpickle':
      return typeof first === 'string' ? named(first) : undefined
    default:
      return undefined
  }
}

function wallClock(fields: Buffer): number {
  const [, , month = 0, day = 0, hour = 0, minute = 0, second = 0] = fields
  const date = new Date(0)
  date.setUTCFullYear(fields.readUInt16BE(0), (month & ~FOLD) - 1, day)
  return date.setUTCHours(hour, minute, second, Math.floor(fields.readUIntBE(7, 3) / 1000))
}

function instantOf(fields: Buffer, offsets: Offsets): number {
  const wall = wallClock(fields)
  // Around a change of offset a wall-clock time happens twice or never, and the fold says which is meant.
  const around = [offsets(wall - DAY), offsets(wall + DAY)]
  if (fields.readUInt8(2) & FOLD) around.reverse()
  return wall - (around.find((offset) => offsets(wall - offset) === offset) ?? around[0] ?? 0)
}

export function readDatetime(fields: Buffer, zone: unknown): DatetimeOrigin | undefined {
  const offsets = fields.length === 10 ? offsetsOf(zone) : undefined
  if (!offsets) return undefined
  return {
    type: 'datetime',
    fields: [...fields],
    time: instantOf(fields, offsets),
    ...(zone ? { zone } : {}),
  }
}

/** Undefined for a Date outside Python's years 1 to 9999. */
export function writeDatetime(date: Date, origin: DatetimeOrigin | undefined): Buffer | undefined {
  const time = date.getTime()
  if (origin?.time === time) return Buffer.from(origin.fields)
  const offsets = offsetsOf(origin?.zone) ?? (() => 0)
  const wall = new Date(Number.isNaN(time) ? time : time + offsets(time))
  const year = wall.getUTCFullYear()
  if (!(year >= 1 && year <= 9999)) return undefined
  const clock = [
    wall.getUTCMonth() + 1,
    wall.getUTCDate(),
    wall.getUTCHours(),
    wall.getUTCMinutes(),
    wall.getUTCSeconds(),
  ]
  const fields = Buffer.from([year >> 8, year & 0xff, ...clock, 0, 0, 0])
  const microseconds = origin ? Buffer.from(origin.fields).readUIntBE(7, 3) % 1000 : 0
  fields.writeUIntBE(wall.getUTCMilliseconds() * 1000 + microseconds, 7, 3)
  if (instantOf(fields, offsets) !== time) fields.writeUInt8(fields.readUInt8(2) | FOLD, 2)
  return fields
}

export function hasFold(fields: Buffer): boolean {
  return (fields.readUInt8(2) & FOLD) !== 0
}

/** The fields without their fold. They stay as they are if they would then name another instant. */
export function unfolded(fields: Buffer, zone: unknown): Buffer {
  const plain = Buffer.from(fields)
  plain.writeUInt8(fields.readUInt8(2) & ~FOLD, 2)
  return readDatetime(plain, zone)?.time === readDatetime(fields, zone)?.time ? plain : fields
}

export function utcZone(): PythonObject {
  const zone = new PythonObject('datetime', 'timezone')
  zone.args = [Object.assign(new PythonObject('datetime', 'timedelta'), { args: [0, 0, 0] })]
  return zone
}
