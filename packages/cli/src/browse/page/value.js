import { ask, withdraw } from './ask.js'
import { byId, chosenKey, element } from './elements.js'
import { nameOf } from './names.js'
import { drawTree } from './tree.js'

const NO_KEY = [byId('key').textContent, byId('about').textContent]

let [folds, starts] = [{}, {}]
/** The member to bring into view once it has come, and at which edge. */
let sought

const at = (path) => byId('tree').querySelector(`[data-path="${path}"]`)

function unfold(path, { start, count }, member) {
  starts[path] = start
  folds[path] = count
  sought = member
  showValue()
}

function expiryText(expiresAt) {
  if (expiresAt === undefined) return 'never expires'
  return `expires ${new Date(expiresAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' })}`
}

/** What was being typed stays too. If a button has gone, the focus goes to the node that it belonged to. */
function keepingFocus(change) {
  const focused = document.activeElement
  const { path } = focused.dataset
  change()
  if (path === undefined) return
  const again = at(path) ?? at(path.split('+')[0])
  again?.focus({ preventScroll: true })
  if (again?.matches('input')) again.value = focused.value
}

function draw({ exists, expiresAt, tree, problem }) {
  byId('about').textContent = exists
    ? `${tree?.type ?? 'Unreadable'} · ${expiryText(expiresAt)}`
    : 'There is no such key now.'
  const drawn = tree ? drawTree(tree, unfold) : element('p', { className: 'problem' }, problem)
  keepingFocus(() => byId('tree').replaceChildren(drawn))
  if (sought) at(sought.path)?.scrollIntoView({ block: sought.edge })
  sought = undefined
}

export function showValue() {
  if (chosenKey() === null) return
  return ask(
    'value',
    { key: chosenKey(), folds: JSON.stringify(folds), starts: JSON.stringify(starts) },
    draw,
  )
}

export const valueState = () => ({ key: chosenKey(), folds, starts })

/** Clears away the value of the key that was chosen before. A `state` of the same key says what to unfold. */
export function startValue(state) {
  const key = chosenKey()
  ;[folds, starts] = state?.key === key ? [state.folds, state.starts] : [{}, {}]
  sought = undefined
  withdraw('value')
  ;[byId('key').textContent, byId('about').textContent] = key === null ? NO_KEY : [nameOf(key), 'Reading…']
  byId('tree').replaceChildren()
}
