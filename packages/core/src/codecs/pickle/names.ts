// Below protocol 3, pickles use Python 2's names for what Python 3 renamed, whichever Python wrote them.

export type Name = [module: string, name: string]

/** `up` applies only from Python 2 to 3, and `down` only from 3 to 2. */
type Way = 'both' | 'up' | 'down'

/** By its name in Python 3, each module's names in Python 2. A pickle for Python 2 gets the first. */
const MODULES: Record<string, string> = {
  _dummy_thread: 'dummy_thread',
  _markupbase: 'markupbase',
  _thread: 'thread',
  builtins: '__builtin__ exceptions',
  'collections.abc': '_abcoll',
  configparser: 'ConfigParser',
  copyreg: 'copy_reg',
  dbm: 'anydbm whichdb',
  'dbm.bsd': 'dbhash',
  'dbm.dumb': 'dumbdbm',
  'dbm.gnu': 'gdbm',
  'dbm.ndbm': 'dbm',
  'html.entities': 'htmlentitydefs',
  'html.parser': 'HTMLParser',
  'http.client': 'httplib',
  'http.cookiejar': 'cookielib',
  'http.cookies': 'Cookie',
  'http.server': 'BaseHTTPServer CGIHTTPServer SimpleHTTPServer',
  queue: 'Queue',
  reprlib: 'repr',
  socketserver: 'SocketServer',
  subprocess: 'commands',
  'test.support': 'test.test_support',
  tkinter: 'Tkinter',
  'tkinter.colorchooser': 'tkColorChooser',
  'tkinter.commondialog': 'tkCommonDialog',
  'tkinter.constants': 'Tkconstants',
  'tkinter.dialog': 'Dialog',
  'tkinter.dnd': 'Tkdnd',
  'tkinter.filedialog': 'tkFileDialog FileDialog',
  'tkinter.font': 'tkFont',
  'tkinter.messagebox': 'tkMessageBox',
  'tkinter.scrolledtext': 'ScrolledText',
  'tkinter.simpledialog': 'tkSimpleDialog SimpleDialog',
  'tkinter.tix': 'Tix',
  'tkinter.ttk': 'ttk',
  'urllib.parse': 'urlparse',
  'urllib.request': 'urllib2',
  'urllib.robotparser': 'robotparser',
  winreg: '_winreg',
  'xmlrpc.client': 'xmlrpclib',
  'xmlrpc.server': 'SimpleXMLRPCServer DocXMLRPCServer',
  // These kept their names, and took in other modules.
  collections: 'collections UserDict UserList UserString',
  io: 'io StringIO cStringIO',
  pickle: 'pickle cPickle',
  'xml.etree.ElementTree': 'xml.etree.ElementTree _elementtree',
}

/** Python 3's modules in C, whose contents Python 2 has under a public name. */
const ACCELERATORS: Record<string, string> = {
  _bz2: 'bz2',
  _dbm: 'dbm',
  _functools: 'functools',
  _gdbm: 'gdbm',
  _pickle: 'pickle',
}

const words = (text: string) => text.trim().split(/\s+/)
const suffixed = (suffix: string, stems: string) => words(stems).map((stem) => stem + suffix)

const EXCEPTIONS = [
  ...words('BaseException Exception GeneratorExit KeyboardInterrupt StopIteration SystemExit Warning'),
  ...suffixed('Warning', 'Bytes Deprecation Future Import PendingDeprecation Runtime Syntax Unicode User'),
  ...suffixed(
    'Error',
    `Arithmetic Assertion Attribute Buffer EOF Environment FloatingPoint IO Import Indentation Index Key Lookup
    Memory Name NotImplemented OS Overflow Reference Runtime Syntax System Tab Type UnboundLocal Unicode
    UnicodeDecode UnicodeEncode UnicodeTranslate Value Windows ZeroDivision`,
  ),
]

/** Python 2 has only `OSError` for all of these. */
const OS_ERRORS = suffixed(
  'Error',
  `BrokenPipe ChildProcess Connection ConnectionAborted ConnectionRefused ConnectionReset FileExists FileNotFound
  Interrupted IsADirectory NotADirectory Permission ProcessLookup Timeout`,
)

/** Single names that left their module. `old>new` is one that was renamed as well. */
// biome-ignore format: a table, one pair of modules to a line
const MOVES: [way: Way, python2: string, python3: string, names: string][] = [
  ['both', '__builtin__', 'builtins', 'long>int unichr>chr unicode>str xrange>range'],
  ['up', '__builtin__', 'builtins', 'basestring>str'],
  ['both', '__builtin__', 'functools', 'reduce'],
  ['down', '__builtin__', '_functools', 'reduce'],
  ['both', '__builtin__', 'sys', 'intern'],
  ['both', '_multiprocessing', 'multiprocessing.connection', 'Connection'],
  ['both', '_socket', 'socket', 'fromfd'],
  ['down', 'CGIHTTPServer', 'http.server', 'CGIHTTPRequestHandler'],
  ['down', 'DocXMLRPCServer', 'xmlrpc.server', 'DocCGIXMLRPCRequestHandler DocXMLRPCRequestHandler DocXMLRPCServer'],
  ['down', 'DocXMLRPCServer', 'xmlrpc.server', 'ServerHTMLDoc XMLRPCDocGenerator'],
  ['both', 'exceptions', 'builtins', EXCEPTIONS.join(' ')],
  ['up', 'exceptions', 'builtins', 'StandardError>Exception'],
  ['down', 'exceptions', 'builtins', 'ImportError>ModuleNotFoundError'],
  ['down', 'exceptions', 'builtins', OS_ERRORS.map((name) => `OSError>${name}`).join(' ')],
  ['down', 'FileDialog', 'tkinter.filedialog', 'FileDialog LoadFileDialog SaveFileDialog'],
  ['both', 'itertools', 'builtins', 'ifilter>filter imap>map izip>zip'],
  ['both', 'itertools', 'itertools', 'ifilterfalse>filterfalse izip_longest>zip_longest'],
  ['both', 'multiprocessing', 'multiprocessing.context', 'AuthenticationError BufferTooShort ProcessError TimeoutError'],
  ['both', 'multiprocessing.forking', 'multiprocessing.popen_fork', 'Popen'],
  ['both', 'multiprocessing.process', 'multiprocessing.context', 'Process'],
  ['down', 'SimpleDialog', 'tkinter.simpledialog', 'SimpleDialog'],
  ['down', 'SimpleHTTPServer', 'http.server', 'SimpleHTTPRequestHandler'],
  ['up', 'socket', 'socket', '_socketobject>SocketType'],
  ['down', 'socket', '_socket', '_socketobject>socket'],
  ['both', 'urllib', 'urllib.error', 'ContentTooShortError'],
  ['both', 'urllib', 'urllib.parse', 'quote quote_plus unquote unquote_plus urlencode'],
  ['both', 'urllib', 'urllib.request', 'getproxies pathname2url url2pathname urlcleanup urlopen urlretrieve'],
  ['both', 'urllib2', 'urllib.error', 'HTTPError URLError'],
  ['both', 'UserDict', 'collections', 'IterableUserDict>UserDict'],
  ['both', 'UserList', 'collections', 'UserList'],
  ['both', 'UserString', 'collections', 'UserString'],
  ['both', 'whichdb', 'dbm', 'whichdb'],
]

/** No name in the tables is as long, so a pickle cannot have a huge one looked up again and again. */
const LONGEST = 200

class Renaming {
  readonly modules = new Map<string, string>()
  readonly names = new Map<string, Name>()

  apply(module: string, name: string): Name {
    const renamed = module.length + name.length < LONGEST ? this.names.get(`${module} ${name}`) : undefined
    return renamed ?? [this.modules.get(module) ?? module, name]
  }
}

const up = new Renaming()
const down = new Renaming()

for (const [current, olds] of Object.entries(MODULES)) {
  for (const old of words(olds)) up.modules.set(old, current)
}
for (const [current, olds] of Object.entries({ ...MODULES, ...ACCELERATORS })) {
  down.modules.set(current, words(olds)[0] as string)
}
for (const [way, python2, python3, names] of MOVES) {
  for (const [old = '', current = old] of words(names).map((name) => name.split('>'))) {
    if (way !== 'down') up.names.set(`${python2} ${old}`, [python3, current])
    if (way !== 'up') down.names.set(`${python3} ${current}`, [python2, old])
  }
}

export function toPython3(module: string, name: string): Name {
  return up.apply(module, name)
}

export function toPython2(module: string, name: string): Name {
  return down.apply(module, name)
}

export function sameName(one: Name, other: Name): boolean {
  return one[0] === other[0] && one[1] === other[1]
}
