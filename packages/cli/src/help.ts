export const HELP = `shelvedb: inspect and change a shelf, safely beside a running server

Usage
  shelvedb info FILE                     backend, format, number of keys, size and free space
  shelvedb check FILE                    read everything and report damage
  shelvedb compact FILE                  purge expired keys and give space back
  shelvedb browse FILE [--port N]        look at it in a web browser
  shelvedb keys FILE [--prefix P] [--limit N]
  shelvedb get FILE KEY
  shelvedb set FILE KEY JSON [--ttl 10m] set a key, replacing its value
  shelvedb delete FILE KEY
  shelvedb indexes FILE [--resume]       list the indexes; --resume finishes killed builds
  shelvedb query FILE INDEX [--where V]... [--prefix P] [--start V] [--end V]
                            [--reverse] [--limit N] [--count]
                                         records in the index's order, as export prints them
  shelvedb drop-index FILE NAME
  shelvedb jobs FILE [--queue Q] [--state S] [--limit N]
                                         each queue's counts, and its failed jobs, or those of S
  shelvedb jobs FILE --retry ID | --cancel ID
  shelvedb export FILE [--prefix P]      JSON Lines on standard output, with types and expiry
  shelvedb import FILE SOURCE            that format, or one JSON object; - is standard input
  shelvedb import FILE SOURCE --key FIELD [--prefix P]
                                         a JSON array, JSON Lines or NeDB, each record under its FIELD
  shelvedb backup FILE TO [--all]        a verified copy; --all adds the named shelves
  shelvedb restore BACKUP FILE [--all]   verify a backup, and replace all of FILE with it
  shelvedb recover FILE TO               copy what damage has left, and say what is lost
  shelvedb convert FILE TO [--backend B] copy to another backend, with the indexes
  shelvedb upgrade FILE                  add checksums; earlier releases then cannot open it

  FILE, TO, BACKUP and SOURCE are paths or file: URLs. FILE and the TO of convert may be postgres:// URLs.

Options
  --json               print results and errors as JSON
  --force              let import replace keys, and backup and convert replace TO
  --rich               the JSON of set has tagged values, as get --json prints them
  --where V            the value of the index's first field; repeat it for the next ones
  --start V, --end V   the field after those is from V, and up to but not including V
                       V is JSON, as get --json prints it, or else text: 7, '"7"', ada
  --backend B          of a new shelf: lmdb, sqlite3, gnu, ndbm, dbhash or dumb
  --ttl TIME           such as 500ms, 30s, 10m, 2h or 7d
  --collection NAME    import only this property of SOURCE's object, as for lowdb
  --format F           of SOURCE, json or jsonl, where it could be either
  --encoding E         of SOURCE, where it is neither UTF-8 nor UTF-16
  --python-encoding E  of Python 2 text in FILE
  --lockfile PATH      FILE's lock file, if the server sets one (or SHELVE_LOCKFILE)
  --timeout TIME       how long to wait for the lock (10s)
  -h, --help

Examples
  shelvedb set shelve.db user:1 '{"name":"Ada"}' --ttl 2h
  shelvedb keys shelve.db --prefix user:
  shelvedb query shelve.db email --where ada@example.com
  shelvedb query shelve.db posts --where 7 --reverse --limit 20
  shelvedb export shelve.db > dump.jsonl
  shelvedb import shelve.db db.json
  shelvedb import shelve.db db.json --collection users --key id --prefix user:
  shelvedb convert flask-shelf shelve.db
  shelvedb convert shelve.db postgres://app@localhost/app

Exit status
  0 done   1 no such key or job   2 wrong usage   3 no such shelf, file or index
  4 damaged, invalid or duplicate data   5 lock not obtained   6 would overwrite   7 any other failure
`
