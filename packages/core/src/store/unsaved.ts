import { writeSync } from 'node:fs'
import { List } from '../list.ts'

export interface Unsaved {
  readonly location: string
  /** Whether ending the process now would lose writes. */
  readonly atRisk: boolean
}

/** Every database that has had a writer since it was last idle. */
export const unsaved: List<Unsaved> = new List()

process.on('exit', () => {
  for (const { location } of unsaved.toArray().filter(({ atRisk }) => atRisk)) {
    // Nothing asynchronous runs any more, and that includes a warning.
    writeSync(
      2,
      `ShelveDB: writes to ${location} were not committed. Await close() or sync() before the process ends.\n`,
    )
  }
})
