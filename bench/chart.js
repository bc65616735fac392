import { fixed, US } from './harness.js'

const ROW = 22
const LABELS = 120
const BARS = 400

/** One group of bars for each kind of work, as SVG. */
export function chart(groups) {
  const parts = []
  let y = 8
  for (const { title, bars } of groups) {
    const longest = Math.max(...bars.map(({ rate }) => rate))
    y += ROW
    parts.push(`<text x="12" y="${y}" font-weight="bold">${title}</text>`)
    for (const { name, rate, note } of bars) {
      y += ROW
      const width = Math.max((rate / longest) * BARS, 1)
      parts.push(
        `<text x="${LABELS}" y="${y}" text-anchor="end">${name}</text>`,
        `<rect x="${LABELS + 8}" y="${y - 12}" width="${width.toFixed(1)}" height="15" rx="2" fill="${name === US ? '#17624a' : '#b4b9c0'}"/>`,
        `<text x="${(LABELS + 14 + width).toFixed(1)}" y="${y}">${fixed(rate)}${note ? `, ${note}` : ''}</text>`,
      )
    }
    y += 12
  }
  const size = `width="${LABELS + BARS + 100}" height="${y + 8}"`
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="13" fill="#1f2328">
<title>ShelveDB and its peers behind Fastify</title>
<rect ${size} fill="#ffffff"/>
${parts.join('\n')}
</svg>
`
}
