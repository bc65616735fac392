import { byId } from './elements.js'

const asking = new Map()

/** An empty text takes back what went wrong with that kind of question. */
function showTrouble(name, trouble) {
  const alert = byId('trouble')
  if (trouble || alert.dataset.from === name)
    Object.assign(alert, { textContent: trouble, hidden: !trouble }).dataset.from = name
}

/** For a question whose answer no longer matters. */
export function withdraw(name) {
  asking.get(name)?.abort()
  showTrouble(name, '')
}

/** Asks the server, and shows the answer unless a newer question of the same kind has come first. */
export async function ask(name, parameters, show) {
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
  showTrouble(name, trouble)
}

/** The shelf may change faster than it can be fetched. The result runs `show` once at a time, and once more if it was called meanwhile. */
export function paced(show) {
  let [busy, stale] = [false, false]
  return async () => {
    stale = true
    if (busy) return
    for (busy = true; stale; await new Promise((resolve) => setTimeout(resolve, 150))) {
      stale = false
      await show()
    }
    busy = false
  }
}
