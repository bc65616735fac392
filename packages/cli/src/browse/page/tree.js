import { element, figure } from './elements.js'
import { copyable, visible } from './names.js'

const STEP = 100
/** The look of these says what they are. */
const OBVIOUS = ['string', 'number', 'boolean', 'null', 'undefined', 'Object', 'hex'].concat([
  'str',
  'int',
  'float',
  'bool',
  'NoneType',
  'dict',
])

/** `path` lets the focus find an element again when the tree is drawn anew. */
function placed(path, made) {
  made.dataset.path = path
  return made
}

const button = (path, text, onclick, className = '') =>
  placed(path, element('button', { type: 'button', className, onclick }, text))

/** Goes to any member of a long value. The places in text and bytes count characters and bytes. */
function drawJumps({ path, size, stride = 1 }, unfold) {
  const jump = (place, edge = 'start') => {
    const start = Math.max(0, Math.min(Math.floor(place), size - 1))
    unfold(path, { start, count: STEP }, { path: `${path}/${start}`, edge })
  }
  const input = element('input', { type: 'number', min: 0, ariaLabel: 'Go to', placeholder: 'Go to…' })
  input.onkeydown = ({ key }) => {
    if (key === 'Enter' && input.value !== '') jump(input.valueAsNumber / stride)
  }
  return element(
    'div',
    { className: 'jumps' },
    button(`${path}+start`, 'Start', () => jump(0)),
    button(`${path}+end`, 'End', () => jump(size, 'end')),
    placed(`${path}+place`, input),
  )
}

function drawMembers(node, unfold) {
  const { path, size, stride = 1, start, members } = node
  const count = members.length
  const left = size - start - count
  const amount = (places) => `${stride > 1 ? 'about ' : ''}${figure(places * stride)}`
  const back = Math.min(start, count)
  const earlier = () => unfold(path, { start: start - back, count: count + back })
  const more = () => unfold(path, { start, count: count + Math.min(left, count) })
  const list = element('div', { className: 'members' })
  const parts = [
    start > 0 && button(`${path}+earlier`, `Show earlier (${amount(start)} before)`, earlier, 'earlier'),
    ...members.map((member) => drawTree(member, unfold)),
    left > 0 && button(`${path}+more`, `Show more (${amount(left)} left)`, more, 'more'),
  ]
  for (const part of parts) if (part) list.append(part)
  return [size > STEP && drawJumps(node, unfold), list]
}

/** `unfold` is told which of a node's members are wanted, and which one is to be brought into view. */
export function drawTree(node, unfold) {
  const { path, label, type, text, size, members } = node
  // The pieces of a text run on, so that it reads and copies as one.
  if (type === 'text') return placed(path, element('span', { className: 'piece' }, ...copyable(text)))
  const row = element(
    size ? 'summary' : 'div',
    { className: 'row' },
    label !== undefined && element('span', { className: 'label' }, visible(label) || '""'),
    element('span', { className: 'text' }, visible(text)),
    !OBVIOUS.includes(type) && element('span', { className: 'type' }, visible(type)),
  )
  Object.assign(row.dataset, { type, path })
  if (!size) return row
  row.onclick = (event) => {
    event.preventDefault()
    unfold(path, { start: 0, count: members ? 0 : STEP })
  }
  return element(
    'details',
    { open: members !== undefined },
    row,
    ...(members ? drawMembers(node, unfold) : []),
  )
}
