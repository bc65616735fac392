const WORDS = [0, 1, 2, 0x7f, 0x80, 0xff, 0x7fff, 0xffff, 0x7fffffff, 0xffffffff]

/** Ways to spoil an input, all drawn from `random`. */
export function mutations(random) {
  const below = (limit) => Math.floor(random() * limit)
  const pick = (list) => list[below(list.length)]
  const again = (change) => (input) => {
    let result = input
    for (let times = 1 + below(3); times > 0; times--) result = change(result)
    return result
  }

  /** Cuts, adds, moves or repeats a stretch. */
  function spliced(bytes) {
    const [at, from] = [below(bytes.length + 1), below(bytes.length)]
    const piece = bytes.subarray(from, from + 1 + below(12))
    const added = pick([[], [Buffer.of(below(256))], [piece], Array(pick([2, 2, 40, 2000])).fill(piece)])
    return Buffer.concat([bytes.subarray(0, at), ...added, bytes.subarray(at + pick([0, 1, piece.length]))])
  }

  /** Changes a number in place, mostly near the start of a page, where its structure is. */
  function overwritten(bytes) {
    const copy = Buffer.from(bytes)
    const width = pick([1, 2, 4])
    const near = 4096 * below(copy.length / 4096) + below(pick([32, 160, 4096]))
    const at = Math.min(near - (near % width), copy.length - width)
    const word = pick([pick(WORDS), below(16), below(2 ** 32), copy.readUIntLE(at, width) + 1])
    copy[pick(['writeUIntLE', 'writeUIntBE'])](word % 2 ** (8 * width), at, width)
    return copy
  }

  /** Replaces or removes one part of JSON data. `strangers` are put in, as are its own parts. */
  function grafted(json, strangers) {
    const root = { json: structuredClone(json) }
    const places = [[root, 'json']]
    for (const [holder, key] of places)
      if (typeof holder[key] === 'object')
        for (const inner of Object.keys(holder[key] ?? {})) places.push([holder[key], inner])
    const [[holder, key], [donor, part]] = [pick(places), pick(places)]
    holder[key] = structuredClone(pick([donor[part], pick(strangers), pick(strangers), undefined]))
    return JSON.parse(JSON.stringify(root.json ?? null))
  }

  return {
    pick,
    spliced: again(spliced),
    overwritten: again(overwritten),
    grafted: (json, strangers) => again((each) => grafted(each, strangers))(json),
  }
}
