/** Up to this length, a loop is quicker than the expression. */
const SHORT_TEXT = 32

export function isAscii(text: string): boolean {
  if (text.length > SHORT_TEXT) return !/[\x80-\uffff]/.test(text)
  let bits = 0
  for (let at = 0; at < text.length; at++) bits |= text.charCodeAt(at)
  return bits < 0x80
}
