// Brings every package.json into line with entries.js.
import { readFileSync, writeFileSync } from 'node:fs'
import { MANIFESTS } from './entries.js'

for (const [path, fields] of Object.entries(MANIFESTS)) {
  const file = new URL(`../${path}`, import.meta.url)
  writeFileSync(
    file,
    `${JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), ...fields }, null, 2)}\n`,
  )
}
