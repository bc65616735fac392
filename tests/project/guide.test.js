import { once } from 'node:events'
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { execute } from '../support/actors.js'
import { ROOT, withSeparatePackages } from '../support/compiler.js'
import { range, tempFolder, warnings } from '../support/shelves.js'

const MARK = '// More routes go here.'

/** The folder that a reader has at the end of the guide. */
function follow() {
  const folder = tempFolder()
  const guide = readFileSync(join(ROOT, 'docs/guide.md'), 'utf8')
  const files = { 'package.json': '{ "type": "module" }' }
  for (const [, name, source] of guide.matchAll(/^```js (\S+)\n(.*?)^```/gms)) {
    if (name === 'routes') files['app.js'] = files['app.js'].replace(MARK, () => source + MARK)
    else files[name] = withSeparatePackages(source)
  }
  for (const [name, source] of Object.entries(files)) writeFileSync(join(folder, name), source)
  symlinkSync(join(ROOT, 'tests/node_modules'), join(folder, 'node_modules'))
  return folder
}

test("the guide's app starts, and passes the guide's tests", async () => {
  const node = (...args) => execute(process.execPath, args, { cwd: folder })
  const folder = follow()
  expect(await node('--import', join(ROOT, 'tests/support/visit-once.js'), 'server.js')).toMatchObject({
    status: 0,
  })
  expect((await node('--test', '--test-reporter=tap', 'app.test.js')).stdout).toContain('# pass 2\n# fail 0')
})

test('a reader that is asked to write does what the guide says', async () => {
  const folder = follow()
  const { buildApp } = await import(join(folder, 'app.js'))
  const server = buildApp(join(folder, 'app.db')).listen(0, '127.0.0.1')
  onTestFinished(() => void server.close())
  await once(server, 'listening')
  const get = (path) =>
    fetch(`http://127.0.0.1:${server.address().port}${path}`).then((response) => response.text())
  const distinctCounts = async (path) => new Set(await Promise.all(range(50, () => get(path)))).size
  expect(await get('/refused')).toContain('open for reading only')
  expect([await distinctCounts('/'), await distinctCounts('/exact')]).toEqual([50, 50])
  const warned = warnings()
  await get('/lossy')
  expect(warned).toEqual([expect.stringContaining('GET /lossy read the key "visits"')])
  await vi.waitFor(async () => expect(await distinctCounts('/lossy')).toBeLessThan(50), 20_000)
})
