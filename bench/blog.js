// Posts with three indexes, in ShelveDB and in SQLite.

export const INDEXES = {
  slug: { keys: 'post:*', by: 'slug', unique: true },
  authors: { keys: 'post:*', by: ['author.id', 'created'] },
  tags: { keys: 'post:*', by: ['tags[]', 'created'] },
}
export const POSTS_PER_AUTHOR = 100
export const TAGS = 100
const PAGE = 20

/** A different number for each id, in no order, so that neither keys nor slugs are simply appended. */
const scrambled = (id, salt) => (Math.imul(id ^ salt, 2_654_435_761) >>> 0).toString(16).padStart(8, '0')

export const keyOf = (id) => `post:${scrambled(id, 0)}`
export const slugOf = (id) => `${scrambled(id, 0x5bd1e995)}-on-keeping-bees`
export const tagOf = (number) => `tag-${number % TAGS}`

/** About 230 bytes as JSON, with two tags. */
export const postOf = (id, records) => ({
  id,
  slug: slugOf(id),
  author: { id: (id * 7919) % (records / POSTS_PER_AUTHOR) },
  created: 1_700_000_000_000 + 1000 * id,
  tags: [tagOf(id), tagOf(id + 1 + ((id >> 7) % (TAGS - 1)))],
  views: 0,
  title: `On keeping bees, part ${id}`,
  summary: 'What the first winter teaches about hives, frames and patience.',
})

const viewed = (post) => ({ ...post, views: post.views + 1 })

export async function loadPosts(store, records) {
  await store.write(async (shelf) => {
    for (let id = 0; id < records; id++) {
      await shelf.set(keyOf(id), postOf(id, records))
      if (id % 50_000 === 49_999) await shelf.sync()
    }
  })
  await store.compact()
}

export const inShelveDB = {
  find: (shelf, slug) => shelf.index('slug').find(slug),
  async page(shelf, name, where) {
    const index = shelf.index(name)
    const { entries } = await index.page({ where, reverse: true, limit: PAGE })
    return { entries, total: await index.count({ where }) }
  },
  add: (shelf, key, post) => shelf.set(key, post),
  edit: (shelf, key) => shelf.update(key, viewed),
}

export async function openSQLite(path) {
  const db = new (await import('node:sqlite')).DatabaseSync(path)
  db.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
    CREATE TABLE IF NOT EXISTS posts (key TEXT PRIMARY KEY, slug TEXT, author INTEGER, created INTEGER, value TEXT) WITHOUT ROWID;
    CREATE UNIQUE INDEX IF NOT EXISTS by_slug ON posts (slug);
    CREATE INDEX IF NOT EXISTS by_author ON posts (author, created);
    CREATE TABLE IF NOT EXISTS tags (tag TEXT, created INTEGER, key TEXT, PRIMARY KEY (tag, created, key)) WITHOUT ROWID`)
  const prepare = (sql) => db.prepare(sql)
  const [begin, commit] = ['BEGIN IMMEDIATE', 'COMMIT'].map(prepare)
  const [addPost, addTag] = [
    'INSERT INTO posts VALUES (?, ?, ?, ?, ?)',
    'INSERT INTO tags VALUES (?, ?, ?)',
  ].map(prepare)
  const [bySlug, byKey] = ['slug', 'key'].map((column) =>
    prepare(`SELECT key, value FROM posts WHERE ${column} = ?`),
  )
  const rewrite = prepare('UPDATE posts SET value = ? WHERE key = ?')
  const lists = {
    authors: [
      `SELECT key, value FROM posts WHERE author = ? ORDER BY created DESC, key DESC LIMIT ${PAGE}`,
      'SELECT count(*) AS total FROM posts WHERE author = ?',
    ].map(prepare),
    tags: [
      `SELECT key, value FROM tags JOIN posts USING (key) WHERE tag = ? ORDER BY tags.created DESC, key DESC LIMIT ${PAGE}`,
      'SELECT count(*) AS total FROM tags WHERE tag = ?',
    ].map(prepare),
  }
  const entryOf = ({ key, value }) => [key, JSON.parse(value)]
  const insert = (key, post) => {
    addPost.run(key, post.slug, post.author.id, post.created, JSON.stringify(post))
    for (const tag of post.tags) addTag.run(tag, post.created, key)
  }
  const transaction = (work) => {
    begin.run()
    const result = work()
    commit.run()
    return result
  }
  return {
    load(records) {
      db.exec('PRAGMA cache_size = -1000000')
      transaction(() => {
        for (let id = 0; id < records; id++) insert(keyOf(id), postOf(id, records))
      })
      db.exec('PRAGMA wal_checkpoint(TRUNCATE)')
    },
    find: async (_shelf, slug) => entryOf(bySlug.get(slug)),
    page: async (_shelf, name, where) => ({
      entries: lists[name][0].all(where).map(entryOf),
      total: lists[name][1].get(where).total,
    }),
    add: async (_shelf, key, post) => transaction(() => insert(key, post)),
    edit: async (_shelf, key) =>
      transaction(() => {
        const post = viewed(entryOf(byKey.get(key))[1])
        rewrite.run(JSON.stringify(post), key)
        return post
      }),
  }
}
