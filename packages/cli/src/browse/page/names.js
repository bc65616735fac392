import { element } from './elements.js'

/** Characters that cannot be seen, that pass for a space, or that would reorder their neighbours. */
const HIDDEN = /([^\P{Cc}\n]|[\u00a0\u00ad\u200b\u200e\u200f\u2028-\u202f\u2060\u2066-\u2069\ufeff])/gu
/** Of a longer key, the list shows the ends, and the places where it differs from the others. */
const LONG_KEY = 100
const AROUND = 15

const escaped = (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`

export const visible = (text) => text.replace(HIDDEN, escaped)

/** The same to the eye, while a copy has the characters themselves. */
export const copyable = (text) =>
  text.split(HIDDEN).map((part, at) => {
    if (at % 2 === 0 || part === '\t') return part
    const mark = element('span', { className: 'escape' }, part)
    mark.dataset.shown = escaped(part)
    return mark
  })

/** No two keys have the same name. The server reads a name back when it is searched for. */
export function nameOf(key) {
  const isPlain = key === key.trim() && key === visible(key) && /^[^“\n][^\n]*$/.test(key)
  return isPlain ? key : `“${visible(key.replaceAll('\\', '\\\\')).replaceAll('\n', '\\n')}”`
}

function firstDifference(characters, other = []) {
  const at = characters.findIndex((character, place) => character !== other[place])
  return at < 0 ? characters.length : at
}

/** The characters around each of the places, with the number of those left out in between. */
function excerpts(characters, places) {
  const parts = []
  let end = 0
  for (const place of places.sort((a, b) => a - b)) {
    const gap = place - AROUND - end
    if (gap > AROUND) parts.push(gap)
    const start = gap > AROUND ? place - AROUND : end
    end = place + AROUND
    parts.push(characters.slice(start, end).join(''))
  }
  return parts
}

/** For each key, the parts of its name that tell it from the others. */
export function shortNamesOf(keys) {
  const sorted = [...new Set(keys)].sort()
  const names = sorted.map((key) => [...nameOf(key)])
  const partsOf = (name, at) => {
    if (name.length <= LONG_KEY) return [name.join('')]
    const differences = [names[at - 1], names[at + 1]].map((other) => firstDifference(name, other))
    return excerpts(name, [AROUND, ...differences, name.length])
  }
  return new Map(names.map((name, at) => [sorted[at], partsOf(name, at)]))
}
