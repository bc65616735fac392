import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'

/** The paths of the programs with one of these names, in the order of the PATH and then of `otherFolders`. */
export const programs = (names, otherFolders = []) =>
  [...process.env.PATH.split(delimiter), ...otherFolders]
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .filter(existsSync)
