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
  [/Declare it with the option indexes\./, 'See "shelvedb indexes".'],
  [
    /or start a store that declares it, which resumes that\./,
    'or finish it with "shelvedb indexes --resume".',
  ],
  [/such records with a store that does not declare it\./, 'such records, or do without the index.'],
  [/, or call store\.upgrade\(\)/, ''],
  [/for prefix, start or end/, 'for --prefix, --start or --end'],
]

export function forTheCommand(message: string): string {
  return REWORDINGS.reduce((text, [theirs, ours]) => text.replace(theirs, ours), message)
}

/** The command declares an index only to build it, so the library's warning about the others says nothing of the app. */
export function hideWarningOfUndeclaredIndexes(): void {
  const printers = process.listeners('warning')
  process.removeAllListeners('warning').on('warning', (warning) => {
    if (
      warning.name === 'ShelveWarning' &&
      /has indexes that this store does not declare/.test(warning.message)
    )
      return
    for (const print of printers) print(warning)
  })
}
