import { existsSync } from 'node:fs'
import { fileURLToPath, pathToFileURL } from 'node:url'

/** `instanceof` would miss a URL of another realm. */
export function isURL(value: unknown): value is URL {
  return Object.prototype.toString.call(value) === '[object URL]'
}

export function isFilename(value: unknown): value is string | URL {
  return typeof value === 'string' || isURL(value)
}

/** A `file:` URL as a path, and any other name as it is. One like `file:./app.db` starts from the working directory. */
export function nameOf(filename: string | URL): string {
  const name = String(filename)
  // A path may begin like that too, and a shelf that was made at one must still open.
  if (!/^file:/i.test(name) || existsSync(name) || existsSync(`${name}.lock`)) return name
  return fileURLToPath(new URL(name, pathToFileURL('./')).href)
}
