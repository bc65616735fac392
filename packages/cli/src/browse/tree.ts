import { withForms } from './python-forms.ts'
import { type Language, read, shortened } from './reading.ts'

/** Which members of which nodes are shown, by the node's path. A path is the places of the members that lead to it. */
export interface Unfolded {
  /** How many. */
  folds: Record<string, number>
  /** From which one on. */
  starts: Record<string, number>
}

/** A value as the page shows it. Only the members of open nodes are there, so its size does not depend on the value's. */
export interface Node {
  path: string
  label: string | undefined
  type: string
  text: string
  /** How many members it has, if it can be opened. */
  size?: number
  /** How many characters or bytes each member has, if they are pieces. */
  stride?: number | undefined
  /** The place of the first of `members`. */
  start?: number
  members?: Node[]
}

const STEP = 100
/** Nodes open by themselves down to this depth, until this many members are shown. */
const OPEN_DEPTH = 3
const OPEN_MEMBERS = 300

/** The value is of no other use afterwards. */
export function treeOf(root: unknown, { folds, starts }: Unfolded, language: Language): Node {
  let room = OPEN_MEMBERS
  const build = (label: string | undefined, value: unknown, path: string, ancestors: unknown[]): Node => {
    const { type, text, size, stride, members } = read(value, language)
    const node: Node = { path, label: label === undefined ? label : shortened(label), type, text }
    if (ancestors.includes(value)) return { ...node, text: 'circular: it is also above' }
    if (!size || !members) return node
    const opensItself =
      ancestors.length === 0 ||
      (ancestors.length < OPEN_DEPTH && size <= Math.min(room, 20) && typeof value !== 'string')
    if (opensItself) room -= Math.min(size, STEP)
    const shown = Math.min(folds[path] ?? (opensItself ? STEP : 0), size)
    if (!(shown > 0)) return { ...node, size }
    const start = Math.max(0, Math.min(starts[path] ?? 0, size - shown))
    const built = members(start, start + shown).map(([name, member], at) =>
      build(name, member, `${path}/${start + at}`, [...ancestors, value]),
    )
    return { ...node, size, stride, start, members: built }
  }
  const tree = build(undefined, withForms(root), '', [])
  // Only its container can tell that a whole number is a float.
  return tree.type === 'int' && typeof root === 'number' ? { ...tree, type: 'int or float' } : tree
}
