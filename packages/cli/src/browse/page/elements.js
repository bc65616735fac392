// Whatever comes from the shelf goes into the page as text, and never as markup.

export const byId = (id) => document.getElementById(id)
export const figure = (number) => number.toLocaleString('en-US')
export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`

export function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  for (const child of children) if (child) made.append(child)
  return made
}

export const chosenKey = () => new URLSearchParams(location.hash.slice(1)).get('key')
