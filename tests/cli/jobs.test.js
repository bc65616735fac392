import { queue } from '@shelvedb/jobs'
import { expect, test } from 'vitest'
import { shelvedb } from '../support/cli.js'
import { workerOf } from '../support/jobs.js'
import { forBackends, newShelf, repeats, storeOf } from '../support/shelves.js'

forBackends(repeats(['lmdb', 'postgres'], ['lmdb']), (backend) => {
  test('jobs shows the counts and the failed jobs, and retries and cancels one', async () => {
    const options = newShelf(backend)
    const [store, mail] = [storeOf(options), queue('mail', { attempts: 1 })]
    const jobs = (...args) => shelvedb('jobs', options.filename, ...args)
    await store.ready()
    expect((await jobs()).stdout).toBe('It has no jobs.\n')
    const ids = [await mail.add(store, new Date(0)), await mail.add(store, 2)]
    const later = await queue('digest').add(store, null, { at: new Date('2100-01-01') })
    const worker = workerOf(mail, store, () => Promise.reject(new Error('No\nanswer\x1b[2J.')))
    await worker.idle()
    await worker.close()

    const { stdout } = await jobs('--limit', '1')
    expect(stdout).toMatch(/^queue +waiting +running +failed\ndigest +1 +0 +0\nmail +0 +0 +2\n/)
    expect(stdout).toMatch(new RegExp(`${ids[0]} +mail +1 +\\S+Z +No answer`))
    expect(stdout).toContain('1 more failed job.')
    expect(stdout).not.toContain('\x1b')
    expect((await jobs('--state', 'waiting')).stdout).toMatch(new RegExp(`${later} +digest +0 +2100-01-01`))
    expect(JSON.parse((await jobs('--json', '--queue', 'mail')).stdout)).toMatchObject([
      { queue: 'mail', failed: 2, jobs: [{ id: ids[0], error: { stack: expect.any(String) } }, { data: 2 }] },
    ])

    expect(await jobs('--retry', ids[0])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('waiting'),
    })
    expect(await jobs('--cancel', ids[1])).toMatchObject({ status: 0 })
    expect([await mail.count(store), await mail.count(store, { state: 'waiting' })]).toEqual([1, 1])
    expect(await jobs('--retry', later)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('no failed job'),
    })
    for (const args of [
      ['--state', 'done'],
      ['--queue', 'a:b'],
      ['--retry', later, '--cancel', later],
    ])
      expect(await jobs(...args)).toMatchObject({ status: 2 })
  })
})
