/** The library's messages name its options. These are the command's own. */
const REWORDINGS: [RegExp, string][] = [
  [
    /, or open it with the flag 'c'( to create it)?\./,
    ', or create it with "shelvedb set" or "shelvedb import".',
  ],
  [
    /Keep slow work outside transactions, or raise lockTimeout\./,
    'Try again, or wait longer with --timeout.',
  ],
  [/raise lockTimeout/, 'wait longer with --timeout'],
  [/Split it, or raise maxValueSize\./, 'Split it.'],
  [
    /(Pass that as the codec option|Check that the codec option is the one that wrote it)\./,
    'Only the app can read it.',
  ],
  [/the (encoding option|option encoding)/i, '--python-encoding'],
  [/^The option (backend|lockfile)/, '--$1'],
  [/^The option filename/, 'FILE'],
  [/or drop the ttl\./, 'or leave out the expiry.'],
  [/Open it as (\w+), or use/, 'Leave out --backend if you gave it, or use'],
]

export function forTheCommand(message: string): string {
  return REWORDINGS.reduce((text, [theirs, ours]) => text.replace(theirs, ours), message)
}
