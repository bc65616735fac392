import { inspect, types } from 'node:util'
import { LONGEST_MS } from './clock.ts'
import type { Schema } from './types.ts'

export interface QueueOptions {
  /** How often a job is tried before it is kept as failed. The default is 10. */
  attempts?: number | undefined
  /** Milliseconds before the second attempt, which double with each further one. The default is 1,000. */
  backoff?: number | undefined
  /** The most that the backoff grows to. The default is an hour, or `backoff` if that is more. */
  maxBackoff?: number | undefined
  /** Milliseconds that an attempt may take, or Infinity. The default is 60,000. */
  timeout?: number | undefined
  /** Its workers add a job without a payload at each of these times. */
  cron?: string | undefined
  /** The zone of `cron`, such as `Europe/Berlin`. The default is UTC. */
  timeZone?: string | undefined
}

export interface AddOptions {
  /** Milliseconds before the job is due. */
  delay?: number | undefined
  /** When it is due, as a Date or in milliseconds since 1970. */
  at?: Date | number | undefined
  /** If a waiting job has this key, `add` returns that job's id and adds none. */
  key?: string | undefined
}

export interface WorkOptions {
  /** How many jobs run at once. The default is 1. */
  concurrency?: number | undefined
  /** If this worker dies, others run its jobs again within so many milliseconds. The default is 15,000. */
  lease?: number | undefined
  /** Where failures are logged. The default is the console. */
  logger?: { error(error: Error): unknown } | undefined
}

export interface Policy {
  attempts: number
  backoff: number
  maxBackoff: number
  timeout: number
  schema: Schema | undefined
}

type Rule = [wanted: string, fits: (value: unknown) => boolean]

/** Times are stored in nine digits of base 36, which last until the year 5188. */
export const LAST_TIME: number = 36 ** 9 - 1

const between = (least: number, most: number) => (value: unknown) =>
  typeof value === 'number' && value >= least && value <= most
const count: Rule = ['a whole number, 1 or more', (value) => Number.isInteger(value) && Number(value) >= 1]
const LONGEST_DELAY_MS = 10 ** 13
const duration: Rule = [
  `a number of milliseconds from 0 to ${LONGEST_DELAY_MS}`,
  between(0, LONGEST_DELAY_MS),
]
const text: Rule = ['a string that is not empty', (value) => typeof value === 'string' && value !== '']
const timer = (least: number): Rule => [
  `a number of milliseconds from ${least} to ${LONGEST_MS}, or Infinity`,
  (value) => between(least, LONGEST_MS)(value) || value === Number.POSITIVE_INFINITY,
]
const state: Rule = [
  '"waiting", "running" or "failed"',
  (value) => value === 'waiting' || value === 'running' || value === 'failed',
]

type Method = 'queue' | 'add' | 'work' | 'close' | 'count' | 'page'

const RULES: Record<Method, Record<string, Rule>> = {
  queue: {
    attempts: count,
    backoff: duration,
    maxBackoff: duration,
    timeout: timer(1),
    cron: text,
    timeZone: text,
    schema: [
      'a Standard Schema',
      (value) => typeof (value as Schema)?.['~standard']?.validate === 'function',
    ],
  },
  add: {
    delay: duration,
    at: [
      'a valid Date, or milliseconds since 1970, before the year 5188',
      (value) => between(0, LAST_TIME)(types.isDate(value) ? value.getTime() : value),
    ],
    key: text,
  },
  work: {
    concurrency: count,
    lease: [`a number of milliseconds from 150 to ${LONGEST_MS}`, between(150, LONGEST_MS)],
    logger: ['an object with the method error', (value) => typeof (value as Console)?.error === 'function'],
  },
  close: { timeout: timer(0) },
  count: { state },
  page: { state, limit: count, cursor: ['a string', (value) => typeof value === 'string'] },
}

export function wrong(what: string, wanted: string, value: unknown): TypeError {
  return new TypeError(`${what} must be ${wanted}, not ${inspect(value, { depth: 0, maxStringLength: 80 })}.`)
}

export function assertOptions(method: Method, options: unknown): void {
  const rules = RULES[method]
  if (Object.prototype.toString.call(options) !== '[object Object]')
    throw wrong(`The options of ${method}`, 'an object', options)
  for (const [name, value] of Object.entries(options as object)) {
    if (!Object.hasOwn(rules, name))
      throw new TypeError(`${method} has no option "${name}". It takes ${Object.keys(rules).join(', ')}.`)
    const [wanted, fits] = rules[name] as Rule
    if (value !== undefined && !fits(value)) throw wrong(name, wanted, value)
  }
}

export function policyOf(options: QueueOptions & { schema?: Schema | undefined }): Policy {
  const { attempts = 10, backoff = 1000, timeout = 60_000, schema } = options
  return {
    attempts,
    backoff,
    maxBackoff: options.maxBackoff ?? Math.max(backoff, 3_600_000),
    timeout,
    schema,
  }
}
