import { ask, withdraw } from './ask.js'
import { byId, chosenKey, element, nameOf, visible } from './elements.js'

const STEP = 100
/** The look of these says what they are. */
const OBVIOUS = ['string', 'number', 'boolean', 'null', 'undefined', 'Object', 'text', 'hex']

let folds = {}

function draw(node) {
  const { path, label, type, text, size, members } = node
  const row = element(
    size ? 'summary' : 'div',
    { className: 'row' },
    label !== undefined && element('span', { className: 'label' }, visible(label) || '""'),
    element('span', { className: 'text' }, visible(text)),
    !OBVIOUS.includes(type) && element('span', { className: 'type' }, visible(type)),
  )
  Object.assign(row.dataset, { type, path })
  if (!size) return row
  const unfold = (count) => (event) => {
    event.preventDefault()
    folds[path] = count
    showValue()
  }
  row.onclick = unfold(members ? 0 : STEP)
  const left = size - (members?.length ?? size)
  const more =
    left > 0 &&
    element(
      'button',
      { type: 'button', onclick: unfold(members.length * 2) },
      `Show more (${left.toLocaleString('en-US')} left)`,
    )
  if (more) more.dataset.path = `${path}+`
  const list = element('div', { className: 'members' })
  for (const child of [...(members ?? []).map(draw), more]) if (child) list.append(child)
  return element('details', { open: members !== undefined }, row, list)
}

function expiryText(expiresAt) {
  if (expiresAt === undefined) return 'never expires'
  return `expires ${new Date(expiresAt).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' })}`
}

export function showValue() {
  if (chosenKey() === null) return
  return ask(
    'value',
    { key: chosenKey(), folds: JSON.stringify(folds) },
    ({ exists, expiresAt, tree, problem }) => {
      const focused = byId('tree').contains(document.activeElement)
        ? document.activeElement.dataset.path
        : undefined
      byId('about').textContent = exists
        ? `${tree?.type ?? 'Unreadable'} · ${expiryText(expiresAt)}`
        : 'There is no such key now.'
      byId('tree').replaceChildren(tree ? draw(tree) : element('p', { className: 'problem' }, problem))
      if (focused === undefined) return
      const again = (path) => byId('tree').querySelector(`[data-path="${path}"]`)
      ;(again(focused) ?? again(focused.replace('+', '')))?.focus({ preventScroll: true })
    },
  )
}

/** Clears away the value of the key that was chosen before. */
export function startValue() {
  folds = {}
  if (chosenKey() === null) return
  withdraw('value')
  byId('key').textContent = nameOf(chosenKey())
  byId('about').textContent = 'Reading…'
  byId('tree').replaceChildren()
}
