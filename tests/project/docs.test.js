import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { execute } from '../support/actors.js'
import { compile, ROOT, withSeparatePackages } from '../support/compiler.js'
import { repeats, sharedPostgres, tempFolder } from '../support/shelves.js'

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  'SECURITY.md',
  ...readdirSync(join(ROOT, 'packages')).map((name) => `packages/${name}/README.md`),
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
]
const read = (page) => readFileSync(join(ROOT, page), 'utf8')
const EXAMPLES = PAGES.flatMap((page) =>
  Array.from(read(page).matchAll(/^```[jt]s\n(.*?)^```/gms), ([, source], index) => [
    page,
    index + 1,
    source,
  ]),
)

const IN_README = EXAMPLES.filter(([page]) => page === 'README.md')

test.each(repeats(EXAMPLES, IN_README))(
  '%s: example %i compiles and runs',
  async (_page, _number, source) => {
    const folder = tempFolder()
    const file = join(folder, 'example.mts')
    symlinkSync(join(ROOT, 'tests/node_modules'), join(folder, 'node_modules'))
    writeFileSync(file, withSeparatePackages(source))
    // Node can strip types, but it cannot run decorators.
    const decorated = /^@\w+\(/m.test(source)
    expect(await compile(file, ...(decorated ? ['--experimentalDecorators', '--noEmit', 'false'] : []))).toBe(
      '',
    )
    const program = decorated ? file.replace(/mts$/, 'mjs') : file
    const env = { ...process.env, ...(source.includes('DATABASE_URL') && { DATABASE_URL: sharedPostgres() }) }
    expect(
      await execute(process.execPath, ['--import', join(ROOT, 'tests/support/visit-once.js'), program], {
        cwd: folder,
        env,
      }),
    ).toMatchObject({ status: 0, stderr: '' })
  },
)

test('every link within the docs leads to a file and a heading', () => {
  const anchors = (page) =>
    Array.from(read(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    )
  const broken = PAGES.flatMap((page) =>
    Array.from(read(page).matchAll(/\]\((?!http)([^)#]*)#?([^)]*)\)/g))
      .map(([, path, anchor]) => [path ? join(dirname(page), path) : page, anchor])
      .filter(
        ([target, anchor]) =>
          !existsSync(join(ROOT, target)) || (anchor && !anchors(target).includes(anchor)),
      ),
  )
  expect(broken).toEqual([])
})

test.each(['README.md', 'CONTRIBUTING.md'])('%s pins the pnpm that the workspace does', (page) => {
  expect(new Set(read(page).match(/pnpm@[\d.]+/g))).toEqual(
    new Set([JSON.parse(read('package.json')).packageManager]),
  )
})
