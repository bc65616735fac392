import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { needPostgres, repeats } from '../support/shelves.js'
import { inTurns, listen, openFixtures, run, watchProcess } from './runs.js'
import { Visit } from './visits.js'
import { LARGE_STREAM, MARK, TEXT } from './ways.js'

const MOUNTINGS = {
  alone: 'with no companions',
  before: 'with companions before ShelveDB',
  after: 'with companions after ShelveDB',
}
const HTTP1 = Object.keys(MOUNTINGS).map((mounting) => ({ mounting, http2: false }))
const HTTP2 = Object.keys(MOUNTINGS).map((mounting) => ({ mounting, http2: true }))
const SETUPS = repeats([...HTTP1, ...HTTP2], [...HTTP1, { mounting: 'after', http2: true }])

/** Without these a browser could not read the 500, or would treat it less carefully than the app's other pages. */
const KEPT_HEADERS =
  /^(access-control-allow-origin|content-security-policy|strict-transport-security|x-content-type-options|x-frame-options)$/
const RUNTIME = ['bun', 'deno'].find((name) => process.versions[name]) ?? 'node'
const USABLE = '200, complete'

function fits({ needs = [], unless, notOn }, { version, mounting, http2 }) {
  if (unless?.({ version, mounting, http2 }) || notOn?.includes(RUNTIME)) return false
  const present = [mounting, http2 ? 'http2' : 'http1', mounting !== 'alone' && 'companions']
  return needs.every((need) => present.includes(need))
}

/** Outside CI, a way runs only in the simplest set-ups that it fits, unless it is marked `everywhere`. */
function isEssential({ needs = [], everywhere }, { mounting, http2 }) {
  return everywhere || (!http2 && (mounting === 'alone' || !fits({ needs }, { mounting: 'alone', http2 })))
}

/** Lets two tests share a run, whichever of them comes first. */
function runOnce(start) {
  let started
  return () => {
    started ??= start()
    return started
  }
}

const uncaughtOf = ({ strays }) => strays.filter((stray) => stray.startsWith('uncaught'))

function expectFailureInPlaceOf(original, reply, { keepsHeaders = true } = {}) {
  expect(reply).toMatchObject({ status: 500, ending: 'complete' })
  expect(reply.body).not.toContain(MARK)
  for (const name of ['set-cookie', 'location', 'content-range', 'last-modified', 'upgrade']) {
    expect(reply.headers).not.toHaveProperty(name)
  }
  if (original.headers.etag) expect(reply.headers.etag).not.toBe(original.headers.etag)
  if (!keepsHeaders) return
  const kept = Object.entries(original.headers).filter(([name]) => KEPT_HEADERS.test(name))
  expect(reply.headers).toMatchObject(Object.fromEntries(kept))
}

/** The tests of one way. `apps` has the same app on a sound store and on a fragile one. */
function compareWay(way, { apps, page, reportsToErrorHandler }) {
  const { title, outcome = 'commit' } = way

  const runUnused = runOnce(async () => {
    const { seen } = await run(apps.sound, [new Visit(way, 'none')], new Visit(page, 'none'))
    expect(seen.exchanges[0].reply).toMatchObject(way.gives)
    expect(seen.exchanges[0].reply.ending).not.toBe('hung')
    expect(seen.exchanges[0].ran).toContain(way.writesIn ?? 'handler')
    return seen
  })

  const fate = { commit: ', which is stored', rollback: ', which is rolled back', either: '' }[outcome]
  test(`${title} is the same with a write${fate}`, async () => {
    const unused = await runUnused()
    const visit = new Visit(way, 'write')
    const { seen, stored } = await run(apps.sound, [visit], new Visit(page, 'none'))
    expect(seen).toEqual(unused)
    if (outcome !== 'either') expect(stored).toEqual([outcome === 'commit'])
    if (outcome === 'commit' && way.websocket !== 'accepted') expect(visit.committedByFirstByte).toBe(true)
  })

  async function runRefused(nextUse) {
    needPostgres()
    const unused = await runUnused()
    const result = await run(apps.fragile, [new Visit(way, 'refused')], new Visit(page, nextUse))
    expect(result.stored).toEqual([false])
    expect(uncaughtOf(result.seen)).toEqual(uncaughtOf(unused))
    return { ...result, unused }
  }

  if (outcome === 'rollback') {
    test(`${title} is the same with a write that could not be committed`, async () => {
      const { seen, unused } = await runRefused('none')
      expect(seen).toEqual(unused)
    })
  } else if (outcome === 'either') {
    test(`${title} ends, and stores nothing, with a write that could not be committed`, async () => {
      const { seen, unused } = await runRefused('none')
      const { status, ending } = seen.exchanges[0].reply
      expect([500, unused.exchanges[0].reply.status]).toContain(status)
      expect(['complete', unused.exchanges[0].reply.ending]).toContain(ending)
    })
  } else if (way.websocket === 'accepted') {
    test(`${title} is closed when the commit fails`, async () => {
      expect((await runRefused('none')).closed).toBe(true)
    })
  } else {
    test(`${title} becomes a 500 when the commit fails`, async () => {
      const { seen, unused } = await runRefused('write')
      const [{ reply, errors }] = seen.exchanges
      expectFailureInPlaceOf(unused.exchanges[0].reply, reply, way)
      const closes = RUNTIME === 'bun' && reply.headers.connection === 'close'
      if (unused.connection === USABLE && !closes) expect(seen.connection).toBe(USABLE)
      if (reportsToErrorHandler && !way.raw) {
        expect(errors).toContainEqual(expect.stringMatching(/^error handler: SHELVE_/))
      }
    })
  }
}

/** The tests of three requests that share a connection: pipelined, or as concurrent HTTP/2 streams. */
function compareOverlapping(middle, orderName, order, { apps, page }) {
  const ways = [page, middle, page]
  const title = `${middle.title} between two pages on one connection, handled ${orderName},`

  async function runTogether(app, uses) {
    const visits = inTurns(app.store, ways, uses, order)
    return { visits, ...(await run(app, visits, new Visit(page, 'none'))) }
  }

  const runUnused = runOnce(async () => {
    const { seen } = await runTogether(apps.sound, ['none', 'none', 'none'])
    expect(seen.exchanges.map(({ reply }) => reply)).toMatchObject(ways.map(({ gives }) => gives))
    return seen
  })

  test(`${title} is the same with three writes, which are stored`, async () => {
    const unused = await runUnused()
    const { seen, stored, visits } = await runTogether(apps.sound, ['write', 'write', 'write'])
    expect(seen).toEqual(unused)
    expect(stored).toEqual([true, true, true])
    expect(visits.map((visit) => visit.committedByFirstByte)).toEqual([true, true, true])
  })

  test(`${title} alone becomes a 500 when its commit fails`, async () => {
    needPostgres()
    const unused = await runUnused()
    const { seen, stored } = await runTogether(apps.fragile, ['write', 'refused', 'write'])
    expectFailureInPlaceOf(unused.exchanges[1].reply, seen.exchanges[1].reply)
    expect(seen.exchanges.toSpliced(1, 1)).toEqual(unused.exchanges.toSpliced(1, 1))
    expect(stored).toEqual([true, false, true])
    expect(seen.connection).toBe(USABLE)
    expect(uncaughtOf(seen)).toEqual([])
  })
}

/**
 * Runs each of a framework's `ways` without using the shelf, with one write, and with a commit that fails.
 * `versions` names its packages, the newest first. `build` makes the app of one set-up.
 */
export function compareRuns({ versions, build, ways, hasHttp2 = true, reportsToErrorHandler = false }) {
  const wayOf = ({ title }) => ways.find((way) => way.title === title)
  let fixtures

  beforeAll(async () => {
    fixtures = await openFixtures()
    return watchProcess()
  })
  afterAll(() => fixtures.close())

  for (const version of repeats(versions, versions.slice(0, 1))) {
    for (const setup of SETUPS.filter(({ http2 }) => hasHttp2 || !http2)) {
      describe(`${version} over HTTP/${setup.http2 ? 2 : 1.1} ${MOUNTINGS[setup.mounting]}`, () => {
        const apps = {}
        beforeAll(async () => {
          for (const [kind, store] of Object.entries(fixtures.stores)) {
            const options = { ...setup, version, folder: fixtures.folder, store }
            apps[kind] = await listen(await build(options), options)
          }
          return () => Promise.all(Object.values(apps).map((app) => app.close()))
        })

        const context = { apps, page: wayOf(TEXT), reportsToErrorHandler }
        const fitting = ways.filter((way) => fits(way, { ...setup, version }))
        const essential = fitting.filter((way) => isEssential(way, setup))
        for (const way of repeats(fitting, essential)) compareWay(way, context)

        const overlaps = [
          [wayOf(TEXT), 'in order', [0, 1, 2]],
          [wayOf(LARGE_STREAM), 'last first', [2, 1, 0]],
          [wayOf(TEXT), 'last first', [2, 1, 0]],
          [wayOf(LARGE_STREAM), 'in order', [0, 1, 2]],
        ]
        const quick = setup.http2 || setup.mounting === 'alone' ? overlaps.slice(0, 2) : []
        for (const overlap of repeats(overlaps, quick)) compareOverlapping(...overlap, context)
      })
    }
  }
}

/** ShelveDB's middleware and its companions, in the order that `mounting` names. */
export function arrange(mounting, own, companions) {
  if (mounting === 'alone') return own
  return mounting === 'before' ? [...companions, ...own] : [...own, ...companions]
}
