import type { Shelf } from '@shelvedb/core'
import { Cron } from 'croner'
import type { Ledger } from './ledger.ts'
import { LAST_TIME } from './options.ts'
import { readEach, setWhole, valueIn } from './records.ts'

export type Calendar = { cron: string; timeZone: string }
type Stored = Calendar & { next: number }

function nextTime({ cron, timeZone }: Calendar, after: number): number {
  // By this rule, daylight saving neither skips nor repeats the times of a list such as `0 2,14 * * *`.
  return (
    new Cron(cron, { timezone: timeZone, fixedTimeRule: 'no-wildcard' })
      .nextRun(new Date(after))
      ?.getTime() ?? LAST_TIME
  )
}

export function calendarOf(cron: string, timeZone = 'UTC'): Calendar {
  let problem = 'it has no time to come'
  try {
    if (nextTime({ cron, timeZone }, Date.now()) < LAST_TIME) return { cron, timeZone }
  } catch (error) {
    problem = (error as Error).message.replace(/\.$/, '')
  }
  throw new TypeError(
    `The cron expression "${cron}" cannot be used in the time zone "${timeZone}": ${problem}.`,
  )
}

/**
 * A cron queue's next time is stored, and whoever moves it on adds the job in the same transaction. The calendar is
 * stored with it, and the worker that started last decides that. So the two halves of a rolling restart agree.
 */
export class Schedule {
  readonly #ledger: Ledger
  readonly #calendar: Calendar
  #announced = false

  constructor(ledger: Ledger, calendar: Calendar) {
    this.#ledger = ledger
    this.#calendar = calendar
  }

  /** When `advance` has something to do. */
  async next(shelf: Shelf): Promise<number> {
    const stored = await this.#stored(shelf)
    this.#announced ||= stored?.cron === this.#calendar.cron && stored.timeZone === this.#calendar.timeZone
    return stored && this.#announced ? stored.next : 0
  }

  async advance(shelf: Shelf): Promise<void> {
    const { cronKey } = this.#ledger
    await shelf.lock(cronKey)
    const [stored, now] = [await this.#stored(shelf), Date.now()]
    const isDue = stored !== undefined && stored.next <= now
    if (isDue) await this.#ledger.add(shelf, undefined, stored.next)
    else if (stored && this.#announced) return
    const calendar = (this.#announced && stored) || this.#calendar
    await setWhole(shelf, cronKey, { ...calendar, next: nextTime(calendar, now) })
  }

  async #stored(shelf: Shelf): Promise<Stored | undefined> {
    const [found] = await readEach<Stored>(shelf, [this.#ledger.cronKey])
    return valueIn(found)
  }
}
