import { ask, paced, withdraw } from './ask.js'
import { byId, chosenKey, element, figure } from './elements.js'
import { shortNamesOf, visible } from './names.js'

const PAGE_KEYS = 100

const list = byId('keys')
const links = () => [...list.querySelectorAll('a')]

/** The last key of each page before this one. */
let earlier = []
/** The last key of this page, if there is another. */
let following
/** The listing that the rows belong to. */
let drawn

/** Which page of which list is wanted, as the server takes it. */
export function listing() {
  const [index, text] = [byId('index').value, byId('prefix').value]
  if (index) return { index, [byId('match').value]: text, offset: earlier.length * PAGE_KEYS }
  return { prefix: text, ...(earlier.length > 0 && { after: earlier.at(-1) }) }
}

/** Goes to the first page of what the controls now ask for. */
export function startList() {
  ;[earlier, following] = [[], undefined]
  const field = byId('index').selectedOptions[0]?.field
  byId('match').hidden = !field
  byId('prefix').ariaLabel = field ?? 'Keys that begin with'
  byId('prefix').placeholder = `${byId('prefix').ariaLabel}…  ( / )`
}

const CONTROLS = ['index', 'match', 'prefix']

export const listState = () => ({ controls: CONTROLS.map((id) => byId(id).value), earlier })

/** The menu of indexes must be filled by now. An index that has gone is not chosen again. */
export function resumeList(state) {
  if (![...byId('index').options].some(({ value }) => value === state.controls[0])) return
  for (const [at, id] of CONTROLS.entries()) byId(id).value = state.controls[at]
  startList()
  earlier = state.earlier
}

/** Returns whether there is such a page. */
export function turnPage(way) {
  if (way === 'on' ? following === undefined : earlier.length === 0) return false
  earlier = way === 'on' ? [...earlier, following] : earlier.slice(0, -1)
  following = undefined
  return true
}

export const showIndexes = () =>
  ask('indexes', {}, (indexes) => {
    const select = byId('index')
    const chosen = select.value
    const options = indexes.map(({ name, keys, by, ready }) =>
      element(
        'option',
        { value: name, field: visible(by[0]), disabled: !ready },
        visible(`${name}: ${keys} by ${by.join(', ')}${ready ? '' : ' (not built yet)'}`),
      ),
    )
    select.replaceChildren(element('option', { value: '' }, 'All keys'), ...options)
    select.hidden = indexes.length === 0
    if (indexes.some(({ name }) => name === chosen)) select.value = chosen
    else if (chosen) select.dispatchEvent(new Event('change'))
  })

export function markChosen() {
  const [all, chosen] = [links(), chosenKey()]
  // The list is one stop for the Tab key, and the arrows move within it.
  const stop = all.find((link) => link.key === chosen) ?? all[0]
  for (const link of all) {
    link.ariaCurrent = String(link.key === chosen)
    link.tabIndex = link === stop ? 0 : -1
  }
}

function newRow(key) {
  const link = element('a', { key, href: `#${new URLSearchParams({ key })}`, title: key })
  link.append(element('span', { className: 'name' }))
  return element('li', { key }, link)
}

function nameRows(keys) {
  const names = shortNamesOf(keys)
  const shown = (part) =>
    typeof part === 'string' ? part : element('span', { className: 'gap' }, `…${figure(part)} more…`)
  for (const { key, firstChild: name } of links()) {
    const parts = names.get(key)
    if (JSON.stringify(name.parts) !== JSON.stringify(parts))
      Object.assign(name, { parts }).replaceChildren(...parts.map(shown))
  }
}

/** Rows that stay are left where they are, so that a click on one is not lost. An index of an array may list a key several times. */
function arrange(keys) {
  const spare = [...list.children]
  const rows = keys.map((key) => {
    const at = spare.findIndex((row) => row.key === key)
    return at < 0 ? newRow(key) : spare.splice(at, 1)[0]
  })
  for (const row of spare) row.remove()
  for (const [at, row] of rows.entries())
    if (list.children[at] !== row) list.insertBefore(row, list.children[at] ?? null)
  nameRows(keys)
}

/** Keeps most of the rows that are in view where they are on the screen. At the very top, it is the top that stays. */
function keepingScroll(change) {
  const { scrollTop } = list
  const { top, bottom } = list.getBoundingClientRect()
  const inView = [...list.children]
    .map((row) => ({ row, was: row.offsetTop, y: row.getBoundingClientRect().top }))
    .filter(({ y }) => y >= top && y < bottom)
  change()
  const shifts = inView.filter(({ row }) => row.isConnected).map(({ row, was }) => row.offsetTop - was)
  const median = shifts.sort((a, b) => a - b)[shifts.length >> 1] ?? 0
  list.scrollTop = scrollTop === 0 ? 0 : scrollTop + median
}

/** If the focused key has left the list, the focus goes to the one in its place. */
function keepingFocus(change) {
  const focused = document.activeElement
  const place = links().indexOf(focused)
  change()
  if (place < 0) return
  const all = links()
  const same = focused.isConnected ? focused : all.find((link) => link.key === focused.key)
  ;(same ?? all[place] ?? all.at(-1) ?? byId('prefix')).focus({ preventScroll: true })
}

const showFields = paced(() => {
  if (!listing().index) return
  return ask('fields', listing(), (rows) => {
    const byKey = new Map(rows)
    for (const link of links().filter(({ key }) => byKey.has(key))) {
      const text = visible(byKey.get(link.key)?.join(', ') ?? 'unreadable')
      const cell = link.querySelector('.fields') ?? link.appendChild(element('span', { className: 'fields' }))
      if (cell.title !== text) Object.assign(cell, { textContent: text, title: text })
    }
  })
})

function placeOf({ keys, skipped, total }) {
  const first = earlier.length * PAGE_KEYS + 1
  const span = `${figure(first)}–${figure(first + keys.length - 1)}`
  const place = keys.length === 0 ? 'No keys' : total === undefined ? span : `${span} of ${figure(total)}`
  return place + (skipped ? `, and ${skipped} not in UTF-8` : '')
}

function draw(page, wanted) {
  const { keys, more } = page
  following = more ? keys.at(-1) : undefined
  keepingFocus(() => {
    if (wanted !== drawn) {
      withdraw('fields')
      list.replaceChildren()
    }
    keepingScroll(() => arrange(keys))
  })
  drawn = wanted
  // A screen reader would announce it again.
  if (byId('place').textContent !== placeOf(page)) byId('place').textContent = placeOf(page)
  byId('previous').ariaDisabled = String(earlier.length === 0)
  byId('next').ariaDisabled = String(!more)
  markChosen()
  // These need the values, so the keys do not wait for them.
  showFields()
}

export async function showKeys() {
  const wanted = listing()
  let emptied = false
  await ask('keys', wanted, (page) => {
    emptied = page.keys.length === 0 && turnPage('back')
    if (!emptied) draw(page, JSON.stringify(wanted))
  })
  if (emptied) await showKeys()
}
