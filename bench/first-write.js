// Prints the time from the import to the first durable write, in a fresh process.
const [name, path] = process.argv.slice(2)
const began = performance.now()
if (name === 'lmdb-js') {
  const db = (await import('lmdb')).open({ path })
  await db.put('k', began)
  await db.flushed
} else await (await import('@shelvedb/core')).createStore({ filename: path }).set('k', began)
console.log(JSON.stringify({ time: performance.now() - began }))
