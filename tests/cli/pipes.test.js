import { expect, test } from 'vitest'
import { execute } from '../support/actors.js'
import { CLI } from '../support/cli.js'
import { programs } from '../support/programs.js'
import { tempFile } from '../support/shelves.js'

// The fault needs an older Node, such as the system's, and packages behind symbolic links, as they are here.
test.each([...new Set([process.execPath, ...programs(['node'])])])(
  'the command loads its lock when it reads from a pipe or writes to one, under %s',
  async (node) => {
    const line = `echo '{"a":1}' | "$0" "$1" import "$2" /dev/stdin && "$0" "$1" keys "$2" | cat`
    expect(await execute('sh', ['-c', line, node, CLI, tempFile()])).toMatchObject({
      stdout: 'Imported 1 key.\na\n',
      stderr: '',
    })
  },
)
