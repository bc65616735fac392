import { ask, paced } from './ask.js'
import { byId, chosenKey, counted } from './elements.js'
import {
  listing,
  listState,
  markChosen,
  resumeList,
  showIndexes,
  showKeys,
  startList,
  turnPage,
} from './list.js'
import { showValue, startValue, valueState } from './value.js'

// The shelf.

function sizeOf(bytes) {
  const unit = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), 4)
  return unit === 0 ? counted(bytes, 'byte') : `${(bytes / 1000 ** unit).toFixed(1)} ${' kMGT'[unit]}B`
}

const showStats = () =>
  ask('stats', {}, ({ backend, location, keys, bytes }) => {
    document.title = `${location.split(/[\\/]/).at(-1)} · ShelveDB`
    byId('location').textContent = location
    byId('facts').textContent = `${backend} · ${counted(keys, 'key')} · ${sizeOf(bytes)}`
  })

const showFirstStats = paced(() => byId('facts').textContent || showStats())

// Its changes.

let changes
let followed

/** Has the server announce changes to the list and the value that are shown. */
function follow() {
  const key = chosenKey() === null ? {} : { key: chosenKey() }
  // A browser allows only a few connections to one server, so a tab has one, and gives that up while it is out of sight.
  const address = document.hidden ? undefined : `changes?${new URLSearchParams({ ...listing(), ...key })}`
  if (address === followed) return
  followed = address
  changes?.close()
  if (!address) return
  changes = new EventSource(address)
  for (const [event, show] of Object.entries({ list: showList, value: showValue })) {
    const catchUp = paced(show)
    changes.addEventListener(event, catchUp)
    changes.addEventListener('error', catchUp)
  }
}

async function showList() {
  await showKeys()
  follow()
  // Counting takes time in step with the number of keys, so the first page goes first, and it is done once.
  showFirstStats()
}

function choose(state) {
  markChosen()
  startValue(state)
  follow()
}

// What a reload keeps. The address has only the key, so that Back goes from key to key.

function remember() {
  try {
    sessionStorage.setItem(location.pathname, JSON.stringify({ list: listState(), value: valueState() }))
  } catch {
    // A browser may refuse to keep anything.
  }
}

function recall() {
  try {
    return JSON.parse(sessionStorage.getItem(location.pathname))
  } catch {
    return null
  }
}

// The keyboard and the buttons.

/** Moves the focus by one among the stops, and gives the new one. */
function step(stops, event) {
  const next = stops[stops.indexOf(document.activeElement) + (event.key === 'ArrowDown' ? 1 : -1)]
  event.preventDefault()
  next?.focus()
  return next
}

document.onkeydown = (event) => {
  const { key, target } = event
  const vertical = key === 'ArrowDown' || key === 'ArrowUp'
  if (event.ctrlKey || event.metaKey || event.altKey) return
  if (key === '/' && target !== byId('prefix')) {
    event.preventDefault()
    byId('prefix').select()
  } else if (key === 'ArrowRight' && target.closest('#keys')) byId('tree').querySelector('summary')?.focus()
  else if (vertical && target.closest('#prefix, #keys')) {
    const link = step([byId('prefix'), ...byId('keys').querySelectorAll('a')], event)
    if (link?.href) location.replace(link.href)
  } else if (vertical && target.closest('#tree'))
    step([...byId('tree').querySelectorAll('summary, button, input')], event)
  else if (target.matches('summary') && key === (target.parentElement.open ? 'ArrowLeft' : 'ArrowRight'))
    target.click()
}

function listAnew() {
  startList()
  showList()
}

byId('index').onchange = () => {
  byId('prefix').value = ''
  listAnew()
}
byId('match').onchange = listAnew
byId('prefix').oninput = listAnew
byId('previous').onclick = () => turnPage('back') && showList()
byId('next').onclick = () => turnPage('on') && showList()
byId('refresh').onclick = () => showIndexes().then(showList).then(showStats)
window.onhashchange = () => choose()

const before = recall()
await showIndexes()
if (before) resumeList(before.list)
await showKeys()
choose(before?.value)
byId('keys').querySelector('[aria-current=true]')?.scrollIntoView({ block: 'center' })
document.onvisibilitychange = () => {
  remember()
  follow()
}
