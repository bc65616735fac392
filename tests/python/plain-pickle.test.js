import { expect, test } from 'vitest'
import { unpicklePlain } from '../../packages/core/src/codecs/pickle/plain.ts'
import { unpickle } from '../../packages/core/src/codecs/pickle/values.ts'
import { pickle } from '../../packages/core/src/codecs/pickle/writer.ts'
import { need } from '../support/needs.js'
import { python } from '../support/python.js'
import { effort, range, SEED, seeded } from '../support/shelves.js'

// The one-pass reader may give up on any pickle. What it does read must be what the full reader would.

const SAMPLES = `
import random
random.seed(${SEED})
TEXTS = ["", "id", "name", "Aa", "BB", "__proto__", "toString", "7", "1x", "é😀", "\\ud800", "long enough not to be a name", "x" * 1100]
SCALARS = [None, True, False, 0, 255, 256, 65536, -1, 2**31, -2**47, 2**47, 2**53 + 1, 0.5, 2.0, -0.0, float("inf"), float("nan"), b"b", (1,)]
def make(depth):
  kind = random.random() * (1 if depth < 3 else 0.6)
  if kind < 0.6: return random.choice(SCALARS if kind < 0.3 else TEXTS)
  if kind < 0.78: return [make(depth + 1) for _ in range(random.randrange(4))]
  if kind < 0.8: return [[]] * 2
  return {random.choice(TEXTS + [1]): make(depth + 1) for _ in range(random.randrange(4))}
for turn in range(3000): print(pickle.dumps(make(0), 2 + turn % 4).hex())
`

/** Written back, a value shows its order, its shared parts and all that was remembered of Python's types. */
const writtenBack = (value, dialect) =>
  pickle(value, { protocol: 4, encoding: 'utf-8' }, dialect).toString('hex')

function countAgreements(pickles) {
  const read = pickles
    .map((bytes) => [bytes, unpicklePlain(bytes)])
    .filter(([, value]) => value !== undefined)
  for (const [bytes, quick] of read) {
    const { value, dialect } = unpickle(bytes, 'utf-8')
    expect([quick, writtenBack(quick)], bytes.toString('hex')).toEqual([value, writtenBack(value, dialect)])
  }
  return read.length
}

test("both readers agree on Python's pickles, whole and damaged", async (context) => {
  need(context, 'python3')
  const pickles = (await python(SAMPLES)).split('\n').map((hex) => Buffer.from(hex, 'hex'))
  expect(countAgreements(pickles)).toBeGreaterThan(1000)
  const random = seeded(SEED)
  const below = (limit) => Math.floor(random() * limit)
  const small = pickles.filter(({ length }) => length < 100)
  const mutants = range(effort(60_000, 1_000_000), () => {
    const [bytes, donor] = range(2, () => small[below(small.length)])
    const [at, from] = [below(bytes.length), below(donor.length)]
    const added = random() < 0.5 ? donor.subarray(from, from + below(4)) : Buffer.from([below(256)])
    return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + below(3))])
  })
  expect(countAgreements(mutants)).toBeGreaterThan(3000)
})

test('a pickle that is too deep for the full reader is not read by the other', () => {
  const nested = (depth) => Buffer.from(`\x80\x04${']'.repeat(depth)}${'a'.repeat(depth - 1)}.`, 'latin1')
  expect(countAgreements([nested(300)])).toBe(1)
  expect(() => unpickle(nested(5000), 'utf-8')).toThrow(/deep/)
  expect(unpicklePlain(nested(5000))).toBeUndefined()
})
