import { once } from 'node:events'
import { whichdb } from '@shelvedb/core/dbm'
import { wholeNumber } from '../arguments.ts'
import { serve } from '../browse/server.ts'
import { fileOf, storeAt, using } from '../stores.ts'
import { type Command, report } from './command.ts'

export const browse: Command = {
  takes: [],
  flags: ['port'],
  async run(file, _words, flags) {
    const port = wholeNumber('port', flags.port, 65_535) ?? 0
    await using(storeAt(file, 'r', flags), async (store) => {
      await store.ready()
      const stopped = Promise.race([once(process, 'SIGINT'), once(process, 'SIGTERM')])
      const path = fileOf(file)
      const language = path === undefined || whichdb(path) === 'dbm.lmdb' ? 'javascript' : 'python'
      const { url, close } = await serve(store, language, port)
      await report(flags, { url }, url)
      if (process.stderr.isTTY) process.stderr.write('Open that address in a browser. Ctrl+C stops it.\n')
      await stopped
      close()
    })
  },
}
