// Whatever comes from the shelf goes into the page as text, and never as markup.

const STEP = 100
/** The look of these says what they are. */
const OBVIOUS = ['string', 'number', 'boolean', 'null', 'undefined', 'Object', 'text', 'hex']

const byId = (id) => document.getElementById(id)
const counted = (count, noun) => `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`

/** Makes characters visible that are not, or that would reorder their neighbours. */
const visible = (text) =>
  text.replace(
    /[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu,
    (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

function nameOf(key) {
  const name = visible(key).replaceAll('\n', '\\n')
  return key === '' || key !== key.trim() ? `“${name}”` : name
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  for (const child of children) if (child) made.append(child)
  return made
}

const asking = new Map()

/** Asks the server, and shows the answer unless a newer question of the same kind has come first. */
async function ask(name, parameters, show) {
  asking.get(name)?.abort()
  const { signal } = asking.set(name, new AbortController()).get(name)
  let trouble = ''
  try {
    const response = await fetch(`${name}?${new URLSearchParams(parameters)}`, { signal })
    if (response.ok) show(await response.json())
    else trouble = await response.text()
  } catch {
    if (signal.aborted) return
    trouble = 'The command has stopped. Start it again, and open the address that it prints.'
  }
  const alert = byId('trouble')
  if (trouble || alert.dataset.from === name)
    Object.assign(alert, { textContent: trouble, hidden: !trouble }).dataset.from = name
}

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

// Its keys.

/** The last key of each page before this one. */
let earlier = []
let following

const chosenKey = () => new URLSearchParams(location.hash.slice(1)).get('key')

function markChosen() {
  for (const link of byId('keys').querySelectorAll('a')) link.ariaCurrent = String(link.key === chosenKey())
  const links = [...byId('keys').querySelectorAll('a')]
  // The list is one stop for the Tab key, and the arrows move within it.
  const stop = links.find((link) => link.key === chosenKey()) ?? links[0]
  for (const link of links) link.tabIndex = link === stop ? 0 : -1
}

function showKeys(pages) {
  const after = pages.length > 0 ? { after: pages.at(-1) } : {}
  return ask('keys', { prefix: byId('prefix').value, ...after }, ({ keys, more, skipped }) => {
    earlier = pages
    following = more ? keys.at(-1) : undefined
    const links = keys.map((key) =>
      element('a', { key, href: `#${new URLSearchParams({ key })}`, title: key }, nameOf(key)),
    )
    const focused = document.activeElement?.key
    byId('keys').replaceChildren(...links.map((link) => element('li', {}, link)))
    byId('keys').scrollTop = 0
    links.find((link) => link.key === focused)?.focus()
    const first = pages.length * STEP + 1
    const place =
      keys.length === 0
        ? 'No keys'
        : `${first.toLocaleString('en-US')}–${(first + keys.length - 1).toLocaleString('en-US')}`
    byId('place').textContent = place + (skipped ? `, and ${skipped} not in UTF-8` : '')
    byId('previous').ariaDisabled = String(pages.length === 0)
    byId('next').ariaDisabled = String(!more)
    markChosen()
  })
}

// The chosen value.

let folds = {}
let changes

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

function showValue() {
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

function follow() {
  changes?.close()
  const key = chosenKey()
  // A browser allows only a few connections to one server, so a tab that is out of sight gives its own up.
  if (key === null || document.hidden) return
  let [busy, stale] = [false, false]
  // A key may change faster than its value can be fetched.
  const catchUp = async () => {
    stale = true
    if (busy) return
    for (busy = true; stale; await new Promise((resolve) => setTimeout(resolve, 150))) {
      stale = false
      await showValue()
    }
    busy = false
  }
  changes = Object.assign(new EventSource(`changes?${new URLSearchParams({ key })}`), {
    onmessage: catchUp,
    onerror: catchUp,
  })
}

function choose() {
  folds = {}
  markChosen()
  if (chosenKey() !== null) {
    asking.get('value')?.abort()
    byId('key').textContent = nameOf(chosenKey())
    byId('about').textContent = 'Reading…'
    byId('tree').replaceChildren()
  }
  follow()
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
    step([...byId('tree').querySelectorAll('summary, button')], event)
  else if (target.matches('summary') && key === (target.parentElement.open ? 'ArrowLeft' : 'ArrowRight'))
    target.click()
}

byId('prefix').oninput = () => showKeys([])
byId('previous').onclick = () => earlier.length > 0 && showKeys(earlier.slice(0, -1))
byId('next').onclick = () => following !== undefined && showKeys([...earlier, following])
byId('refresh').onclick = () => showKeys(earlier).then(showStats)
window.onhashchange = choose
document.onvisibilitychange = follow

choose()
// Counting takes time in step with the number of keys, so the first page goes first.
await showKeys([])
showStats()
