import { registerHooks } from 'node:module'

/** How to launch an actor in which the files whose URLs contain `path` have `to` in the place of `from`. */
export const changedLibrary = (path, from, to) => ({
  flags: ['--import', import.meta.url],
  env: { CHANGED_LIBRARY: JSON.stringify([path, from, to]) },
})

if (process.env.CHANGED_LIBRARY) {
  const [path, from, to] = JSON.parse(process.env.CHANGED_LIBRARY)
  registerHooks({
    load(url, context, next) {
      const loaded = next(url, context)
      if (!url.includes(path) || !/\.[cm]?js$/.test(url)) return loaded
      return { ...loaded, source: String(loaded.source).replaceAll(from, to) }
    },
  })
}
