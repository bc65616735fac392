// Whatever comes from the shelf goes into the page as text, and never as markup.

export const byId = (id) => document.getElementById(id)
export const counted = (count, noun) => `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`

/** Makes characters visible that are not, or that would reorder their neighbours. */
export const visible = (text) =>
  text.replace(
    /[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu,
    (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )

export function nameOf(key) {
  const name = visible(key).replaceAll('\n', '\\n')
  return key === '' || key !== key.trim() ? `“${name}”` : name
}

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  for (const child of children) if (child) made.append(child)
  return made
}

export const chosenKey = () => new URLSearchParams(location.hash.slice(1)).get('key')
