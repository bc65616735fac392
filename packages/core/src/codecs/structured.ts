import { fromTagged } from './tagged-reader.ts'
import { toTagged } from './tagged-writer.ts'

// A rich value is stored as the length of its tagged JSON in four bytes, that JSON, and then all its
// binary data, which the JSON names by `[offset, length]`.

export function encodeRich(value: unknown, limit: number, followToJSON: boolean | undefined): Uint8Array[] {
  const blobs: Uint8Array[] = []
  let offset = 0
  const place = (bytes: Uint8Array) => {
    blobs.push(bytes)
    offset += bytes.length
    return [offset - bytes.length, bytes.length]
  }
  const tagged = toTagged(value, { limit, floats: 'marked', bytes: place, followToJSON })
  const json = Buffer.from(JSON.stringify(tagged))
  const length = Buffer.alloc(4)
  length.writeUInt32BE(json.length)
  return [length, json, ...blobs]
}

export function decodeRich(bytes: Buffer): unknown {
  const end = 4 + (bytes.length < 4 ? 0 : bytes.readUInt32BE(0))
  if (end > bytes.length) throw new SyntaxError('It is cut off')
  let unused = bytes.length - end
  return fromTagged(JSON.parse(bytes.toString('utf8', 4, end)), (place) => {
    const [offset, length] = (Array.isArray(place) ? place : []) as [number, number]
    const blob = bytes.subarray(end + offset, end + offset + length)
    unused -= length
    if (blob.length !== length || unused < 0) throw new SyntaxError('Its binary data is cut off')
    return blob
  })
}
