import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { describe, expect, onTestFinished, test } from 'vitest'
import { ROOT } from '../support/compiler.js'
import { newShelf, range, repeats, storeOf } from '../support/shelves.js'

const PASSWORD = 'correct horse'
const TIME = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/)

/** Starts a server. Its `get`, `post`, `put` and `delete` take a path, a user or nothing, and a body. */
async function start({ filename, writers = 'single' }) {
  const child = spawn(process.execPath, [join(ROOT, 'examples/conduit/server.ts')], {
    env: { ...process.env, PORT: '0', SHELVE_FILENAME: filename, SHELVE_WRITERS: writers },
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const exited = once(child, 'exit')
  onTestFinished(async () => void (child.kill('SIGKILL') && (await exited)))
  const printed = []
  const lines = createInterface(child.stdout).on('line', (text) => printed.push(text))
  const [line] = await Promise.race([once(lines, 'line'), exited])
  const [url] = String(line).match(/http:\S+/) ?? expect.unreachable('The server did not start.')
  const ask = (method) => async (path, user, body) => {
    const response = await fetch(url + path, {
      method,
      headers: { 'content-type': 'application/json', ...(user && { authorization: `Token ${user.token}` }) },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    })
    const text = await response.text()
    return { status: response.status, ...(text && JSON.parse(text)) }
  }
  const stop = () => child.kill() && exited
  return { url, stop, printed, get: ask('GET'), post: ask('POST'), put: ask('PUT'), delete: ask('DELETE') }
}

const account = (username, email = `${username}@example.com`) => ({
  user: { username, email, password: PASSWORD },
})
const draft = (title, tagList) => ({
  article: { title, description: 'In short', body: 'At length', tagList },
})
const signUp = (api, ...names) =>
  Promise.all(names.map(async (name) => (await api.post('/users', null, account(name))).user))
const publish = async (api, user, title, tags) =>
  (await api.post('/articles', user, draft(title, tags))).article
const profile = (username, following = false) => ({ username, bio: null, image: null, following })
const refusal = (status, field, message) => ({ status, errors: { [field]: [message] } })
const statuses = (answers) => answers.map(({ status }) => status)
const titles = ({ articles, articlesCount }) => [articles.map(({ title }) => title), articlesCount]

/** Expects sound records and indexes, and this many keys of each kind that is named. */
async function expectShelf({ filename }, counts) {
  const store = storeOf({ filename })
  expect(await store.check()).toMatchObject({ ok: true, problems: [] })
  for (const [kind, count] of Object.entries(counts))
    expect([kind, await store.count({ prefix: `${kind}:` })]).toEqual([kind, count])
}

/** Opens the live feed, and returns a function that waits for its next event. */
async function subscribe(api, query = '') {
  const response = await fetch(`${api.url}/articles/live${query}`)
  expect(response.headers.get('content-type')).toBe('text/event-stream')
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader()
  onTestFinished(() => reader.cancel().catch(() => {}))
  let text = ''
  return async () => {
    while (!text.includes('\n\n'))
      text += (await reader.read()).value ?? expect.unreachable('The feed ended.')
    const [event] = text.split('\n\n', 1)
    text = text.slice(event.length + 2)
    return JSON.parse(event.slice('data: '.length))
  }
}

const SINGLE = ['lmdb', 'single']
const PARALLEL = ['lmdb', 'parallel']
const POSTGRES = ['postgres', 'parallel']

describe.each(repeats([SINGLE, PARALLEL, POSTGRES], [SINGLE]))(
  'on %s with %s writers',
  (backend, writers) => {
    test('of those who race for an address, only the one who gets it is sent a welcome mail', async () => {
      const shelf = newShelf(backend, { writers })
      const api = await start(shelf)
      const names = ['ada', 'bob', 'eve']
      const answers = await Promise.all(
        names.map((name) => api.post('/users', null, account(name, 'a@example.com'))),
      )
      await expect.poll(() => api.printed.length).toBeGreaterThan(1)
      await api.stop()
      expect(api.printed.slice(1)).toEqual([
        expect.stringContaining(`"${names[statuses(answers).indexOf(201)]}"`),
      ])
      await expectShelf(shelf, { user: 1, _jobs: 0 })
    })

    test('users sign up, log in, change their accounts and follow each other', async () => {
      const shelf = newShelf(backend, { writers })
      const api = await start(shelf)
      const user = {
        username: 'ada',
        email: 'ada@example.com',
        bio: null,
        image: null,
        token: expect.any(String),
      }
      expect(await api.post('/users', null, account('ada'))).toEqual({ status: 201, user })
      const login = (email, password) => api.post('/users/login', null, { user: { email, password } })
      const { user: ada, status } = await login('ADA@example.com', PASSWORD)
      expect([status, ada]).toEqual([200, user])
      expect(await api.get('/user', ada)).toEqual({ status: 200, user })

      const [bob] = await signUp(api, 'bob')
      const taken = (field) => refusal(409, field, 'has already been taken')
      expect(await api.post('/users', null, account('Ada', 'new@example.com'))).toEqual(taken('username'))
      expect(await api.post('/users', null, account('new', 'Ada@example.com'))).toEqual(taken('email'))
      expect(await api.put('/user', bob, { user: { email: 'ada@example.com' } })).toEqual(taken('email'))
      expect(await api.put('/user', bob, { user: { username: 'ada' } })).toEqual(taken('username'))

      const followed = { status: 200, profile: profile('ada', true) }
      expect(await api.post('/profiles/ada/follow', bob)).toEqual(followed)
      expect(await api.post('/profiles/ada/follow', bob)).toEqual(followed)
      expect(await api.get('/profiles/ada', bob)).toEqual(followed)
      expect(await api.get('/profiles/ada')).toEqual({ status: 200, profile: profile('ada') })
      expect((await api.get('/profiles/bob', ada)).profile).toEqual(profile('bob'))

      const changes = { username: 'Ada L', email: 'al@example.com', bio: 'Counts', image: 'ada.png' }
      expect(await api.put('/user', ada, { user: { ...changes, password: 'another one' } })).toEqual({
        status: 200,
        user: { ...user, ...changes },
      })
      expect((await api.put('/user', ada, { user: { bio: '' } })).user).toEqual({
        ...user,
        ...changes,
        bio: null,
      })
      expect((await api.put('/user', ada, { user: { image: null } })).user.image).toBe(null)
      expect((await login('al@example.com', 'another one')).status).toBe(200)
      expect(await login('al@example.com', PASSWORD)).toEqual(refusal(401, 'credentials', 'invalid'))
      expect(await login('ada@example.com', 'another one')).toEqual(refusal(401, 'credentials', 'invalid'))

      expect(await api.get('/profiles/ada')).toEqual(refusal(404, 'profile', 'not found'))
      expect((await api.get('/profiles/Ada%20L', bob)).profile).toEqual(profile('Ada L', true))
      expect(await api.delete('/profiles/Ada%20L/follow', bob)).toEqual({
        status: 200,
        profile: profile('Ada L'),
      })
      await expectShelf(shelf, { user: 2, follow: 0 })
    })

    test('only their authors change articles and comments, and a deleted article leaves nothing', async () => {
      const shelf = newShelf(backend, { writers })
      const api = await start(shelf)
      const [ada, bob] = await signUp(api, 'ada', 'bob')
      const { status, article } = await api.post(
        '/articles',
        ada,
        draft('Crème brûlée!', ['b', 'a', 'b', ' ']),
      )
      expect([status, article]).toEqual([
        201,
        {
          ...draft('Crème brûlée!', ['a', 'b']).article,
          slug: expect.stringMatching(/^creme-brulee-\w+$/),
          createdAt: TIME,
          updatedAt: article.createdAt,
          favorited: false,
          favoritesCount: 0,
          author: profile('ada'),
        },
      ])
      const path = `/articles/${article.slug}`
      const { body: _body, ...summary } = article
      expect(await api.get(path)).toEqual({ status: 200, article })
      expect(await api.get('/articles')).toEqual({ status: 200, articles: [summary], articlesCount: 1 })

      const liked = (favorited, favoritesCount) => ({
        status: 200,
        article: { ...article, favorited, favoritesCount },
      })
      expect(await api.post(`${path}/favorite`, bob)).toEqual(liked(true, 1))
      expect(await api.post(`${path}/favorite`, bob)).toEqual(liked(true, 1))
      expect(await api.get(path, ada)).toEqual(liked(false, 1))
      expect(await api.post(`${path}/favorite`, ada)).toEqual(liked(true, 2))
      expect(await api.delete(`${path}/favorite`, ada)).toEqual(liked(false, 1))

      const first = await api.post(`${path}/comments`, bob, { comment: { body: 'First' } })
      expect(first).toEqual({
        status: 201,
        comment: {
          id: expect.any(Number),
          body: 'First',
          createdAt: TIME,
          updatedAt: TIME,
          author: profile('bob'),
        },
      })
      const { comment } = await api.post(`${path}/comments`, ada, { comment: { body: 'Second' } })
      expect(await api.get(`${path}/comments`)).toEqual({ status: 200, comments: [first.comment, comment] })
      const other = await publish(api, ada, '他')
      const remove = (at, user) => api.delete(`${at}/comments/${first.comment.id}`, user)
      expect(await remove(path, ada)).toEqual(refusal(403, 'comment', 'forbidden'))
      expect(await remove(`/articles/${other.slug}`, bob)).toEqual(refusal(404, 'comment', 'not found'))
      expect(await remove(path, bob)).toEqual({ status: 204 })
      expect(await remove(path, bob)).toEqual(refusal(404, 'comment', 'not found'))

      expect(await api.put(path, bob, draft('Mine'))).toEqual(refusal(403, 'article', 'forbidden'))
      expect(await api.delete(path, bob)).toEqual(refusal(403, 'article', 'forbidden'))
      const edited = await api.put(path, ada, { article: { body: 'Anew' } })
      expect(edited.article).toEqual({ ...article, body: 'Anew', favoritesCount: 1, updatedAt: TIME })
      expect(edited.article.updatedAt).not.toBe(article.updatedAt)
      const { slug } = (await api.put(path, ada, { article: { title: 'Flan', tagList: [] } })).article
      expect(slug).toMatch(/^flan-/)
      expect(await api.get(path)).toEqual(refusal(404, 'article', 'not found'))
      expect((await api.get(`/articles/${slug}`, bob)).article).toMatchObject({
        tagList: [],
        favorited: true,
      })
      expect((await api.get(`/articles/${slug}/comments`)).comments).toEqual([comment])

      expect(await api.delete(`/articles/${slug}`, ada)).toEqual({ status: 204 })
      expect(titles(await api.get('/articles?favorited=bob'))).toEqual([[], 0])
      await expectShelf(shelf, { article: 1, comment: 0, favorite: 0 })
    })

    test('every combination of filters, and the feed, is paged newest first with its total', async () => {
      const shelf = newShelf(backend, { writers })
      const api = await start(shelf)
      const users = await signUp(api, 'ada', 'bob', 'cy')
      const cy = users[2]
      const all = []
      for (const n of range(22)) {
        const tags = [n % 2 ? 'odd' : 'even', ...(n % 5 ? [] : ['evens'])]
        all.unshift({ ...(await publish(api, users[n % 3], `No. ${n}`, tags)), liked: n % 4 !== 1 })
      }
      await Promise.all(
        all.filter(({ liked }) => liked).map(({ slug }) => api.post(`/articles/${slug}/favorite`, cy)),
      )

      async function expectPages(path, filters, matching, user) {
        for (const paging of [{}, { limit: 2, offset: 1 }, { offset: 20 }]) {
          const { offset = 0, limit = 20 } = paging
          const url = `${path}?${new URLSearchParams({ ...filters, ...paging })}`
          const page = matching.slice(offset, offset + limit).map(({ title }) => title)
          expect(titles(await api.get(url, user)), url).toEqual([page, matching.length])
        }
      }
      for (const tag of repeats(['', 'even', 'unknown'], ['', 'even']))
        for (const author of ['', 'ada', 'unknown'])
          for (const favorited of repeats(['', 'cy', 'bob', 'unknown'], ['', 'cy', 'unknown'])) {
            const matching = all
              .filter((article) => !tag || article.tagList.includes(tag))
              .filter((article) => !author || article.author.username === author)
              .filter((article) => !favorited || (favorited === 'cy' && article.liked))
            const filters = Object.entries({ tag, author, favorited }).filter(([, value]) => value)
            await expectPages('/articles', Object.fromEntries(filters), matching)
          }

      await expectPages('/articles/feed', {}, [], cy)
      await Promise.all(['ada', 'bob'].map((name) => api.post(`/profiles/${name}/follow`, cy)))
      await expectPages(
        '/articles/feed',
        {},
        all.filter(({ author }) => author.username !== 'cy'),
        cy,
      )
      expect((await api.get('/articles/feed?limit=2', cy)).articles).toMatchObject([
        { favorited: false, favoritesCount: 0, author: profile('ada', true) },
        { favorited: true, favoritesCount: 1, author: profile('bob', true) },
      ])

      // UTF-8 and JavaScript disagree on the order of the last two.
      const { slug } = await publish(api, cy, 'Rare', ['😀', 'ｚ', 'odd\0'])
      expect(await api.get('/tags')).toEqual({
        status: 200,
        tags: ['even', 'evens', 'odd', 'odd\0', 'ｚ', '😀'],
      })
      await api.delete(`/articles/${slug}`, cy)
      expect((await api.get('/tags')).tags).toEqual(['even', 'evens', 'odd'])
      await expectShelf(shelf, { article: 22, follow: 2 })
    })
  },
)

test('a request without a good token, with bad input or for something missing is refused', async () => {
  const shelf = newShelf()
  const api = await start(shelf)
  const [ada, bob] = await signUp(api, 'ada', 'bob')
  const path = `/articles/${(await publish(api, ada, 'Kept')).slug}`
  const body = { ...draft('New'), comment: { body: 'Hello' }, user: { bio: 'Hello' } }
  const ask = (route, user) => {
    const [method, at] = route.split(' ')
    return api[method](at, user, method === 'get' ? undefined : body)
  }

  const onArticle = [
    'put ',
    'delete ',
    'post /favorite',
    'delete /favorite',
    'post /comments',
    'delete /comments/1',
  ].map((route) => route.replace(' ', ' /articles/none'))
  const onProfile = ['post /profiles/none/follow', 'delete /profiles/none/follow']
  const missigned = { token: ada.token.replace(/[^.]+$/, bob.token.split('.')[2]) }
  for (const route of [
    'get /user',
    'put /user',
    'get /articles/feed',
    'post /articles',
    ...onArticle,
    ...onProfile,
  ]) {
    expect(await ask(route), route).toEqual(refusal(401, 'token', 'is missing'))
    expect(await ask(route, missigned), route).toEqual(refusal(401, 'token', 'is invalid'))
  }
  expect(await ask('get /articles', { token: 'nonsense' })).toEqual(refusal(401, 'token', 'is invalid'))
  for (const route of [...onArticle, 'get /articles/none', 'get /articles/none/comments'])
    expect(await ask(route, ada), route).toEqual(refusal(404, 'article', 'not found'))
  for (const route of [...onProfile, `get /profiles/${'x'.repeat(3000)}`])
    expect(await ask(route, ada), route).toEqual(refusal(404, 'profile', 'not found'))
  expect(await ask(`delete ${path}/comments/x`, ada)).toEqual(refusal(404, 'comment', 'not found'))
  expect(await ask('get /none')).toEqual(refusal(404, 'route', 'not found'))

  const BLANK = "can't be blank"
  const good = { ...account('new'), ...draft('New'), comment: {} }
  for (const [method, at, kind, field, value, message] of [
    ...['username', 'email', 'password'].flatMap((field) => [
      ['post', '/users', 'user', field, '', BLANK],
      ['post', '/users', 'user', field, undefined, BLANK],
      ['put', '/user', 'user', field, null, BLANK],
    ]),
    ...['title', 'description', 'body'].flatMap((field) => [
      ['post', '/articles', 'article', field, ' ', BLANK],
      ['put', path, 'article', field, '', BLANK],
    ]),
    ['post', '/users', 'user', 'email', 'nowhere', 'is invalid'],
    ['post', '/users/login', 'user', 'email', 'ada@', 'is invalid'],
    ['post', '/users/login', 'user', 'password', '', BLANK],
    ['put', '/user', 'user', 'password', '1234567', 'is too short'],
    ['put', path, 'article', 'tagList', null, 'is invalid'],
    ['put', path, 'article', 'tagList', [7], 'is invalid'],
    ['put', path, 'article', 'tagList', ['\ud800'], 'is invalid'],
    ['put', path, 'article', 'title', 'x'.repeat(301), 'is too long'],
    ['post', `${path}/comments`, 'comment', 'body', '', BLANK],
  ]) {
    const answer = await api[method](at, ada, { [kind]: { ...good[kind], [field]: value } })
    expect(answer, `${method} ${at} ${field}`).toEqual(refusal(422, field, message))
  }
  expect(await api.post('/users', null, '{')).toEqual(refusal(422, 'body', 'is invalid'))
  expect(await api.put('/user', ada, { user: {} })).toEqual(refusal(422, 'user', BLANK))
  for (const query of ['limit=0', 'limit=x', 'offset=-1', 'offset=1.5', 'offset=1e30'])
    expect(await api.get(`/articles?${query}`)).toEqual(refusal(422, query.split('=')[0], 'is invalid'))
  for (const list of ['/articles', '/articles/feed'])
    expect((await api.get(`${list}?offset=${Number.MAX_SAFE_INTEGER}`, ada)).articles).toEqual([])
  await expectShelf(shelf, { user: 2, article: 1, comment: 0 })
})

describe.each(repeats([SINGLE, PARALLEL, ['postgres', 'single'], POSTGRES], [PARALLEL]))(
  'two processes on %s with %s writers',
  (backend, writers) => {
    async function startTwo() {
      const shelf = newShelf(backend, { writers })
      return { shelf, apis: await Promise.all([start(shelf), start(shelf)]) }
    }

    test('answer racing requests as if they had come one by one', async () => {
      const { shelf, apis } = await startTwo()
      const size = repeats(8, 4)
      const rounds = repeats(4, 1)
      const race = (ask) => Promise.all(range(size, (n) => ask(apis[n % 2], n)))
      const all = (status) => range(size, () => status)

      const signUps = await race((api, n) =>
        api.post('/users', null, account(`twin${n}`, 'twin@example.com')),
      )
      expect(signUps.filter(({ status }) => status !== 201)).toEqual(
        range(size - 1, () => refusal(409, 'email', 'has already been taken')),
      )
      const users = await signUp(apis[0], ...range(size, (n) => `user${n}`))
      const [author] = users

      for (const round of range(rounds)) {
        const renames = await race((api, n) =>
          api.put('/user', users[n], { user: { email: `${round}@example.com` } }),
        )
        expect(renames.filter(({ status }) => status !== 200)).toEqual(
          range(size - 1, () => refusal(409, 'email', 'has already been taken')),
        )
        const made = await race((api) => api.post('/articles', author, draft('One title', ['tag'])))
        expect(statuses(made)).toEqual(all(201))
        expect(new Set(made.map(({ article }) => article.slug)).size).toBe(size)

        const path = `/articles/${made[0].article.slug}`
        const answers = await Promise.all([
          race((api, n) => api.post(`${path}/favorite`, users[n])),
          race((api, n) => api.post(`${path}/comments`, users[n], { comment: { body: `From ${n}` } })),
          race((api, n) => api.put(path, author, { article: { body: `Edit ${n}` } })),
          race((api, n) => api.put('/user', author, { user: { bio: `Bio ${round} ${n}` } })),
          race((api, n) => api[n % 4 < 2 ? 'post' : 'delete']('/profiles/user0/follow', users[1])),
          race((api) => api.post('/articles', author, draft('Meanwhile', ['tag']))),
        ])
        expect(answers.map(statuses)).toEqual([200, 201, 200, 200, 200, 201].map(all))
        const counts = answers[0].map(({ article }) => article.favoritesCount)
        expect(counts.sort()).toEqual(range(size, (n) => n + 1))
        const { comments } = await apis[1].get(`${path}/comments`)
        expect(new Set(comments.map(({ id }) => id)).size).toBe(size)

        const [liked, deleted, commented] = await Promise.all([
          race((api, n) => api[n % 4 < 2 ? 'post' : 'delete'](`${path}/favorite`, users[n])),
          race((api) => api.delete(path, author)),
          race((api, n) => api.post(`${path}/comments`, users[n], { comment: { body: 'Late' } })),
        ])
        expect(statuses(deleted).sort()).toEqual([204, ...all(404).slice(1)])
        expect(
          statuses([...liked, ...commented]).filter((status) => ![200, 201, 404].includes(status)),
        ).toEqual([])

        const apart = await race(async (api, n) => {
          const own = `/articles/${answers[5][n].article.slug}`
          const liked = await api.post(`${own}/favorite`, users[n])
          const commented = await api.post(`${own}/comments`, users[n], { comment: { body: 'Apart' } })
          return statuses([liked, commented, await api.delete(own, author)])
        })
        expect(apart).toEqual(all([200, 201, 204]))
      }
      const article = rounds * (size - 1)
      expect((await apis[0].get('/articles?tag=tag')).articlesCount).toBe(article)
      await expectShelf(shelf, { user: size + 1, article, comment: 0, favorite: 0 })
    })

    test("send each other's changes to the live feed, and keep tokens through a restart", async () => {
      const { shelf, apis } = await startTwo()
      const [ada] = await signUp(apis[0], 'ada')
      const next = await subscribe(apis[0])
      const nextTagged = await subscribe(apis[0], '?tag=news')
      expect([titles(await next()), titles(await nextTagged())]).toEqual(range(2, () => [[], 0]))
      for (const api of apis) {
        const { slug } = await publish(api, ada, 'New')
        expect(await next()).toEqual({ ...(await api.get('/articles')), status: undefined, articlesCount: 1 })
        await api.post(`/articles/${slug}/favorite`, ada)
        expect((await next()).articles).toMatchObject([{ favoritesCount: 1 }])
        const { article } = await api.put(`/articles/${slug}`, ada, draft('Edited', ['news']))
        expect([titles(await next()), titles(await nextTagged())]).toEqual(range(2, () => [['Edited'], 1]))
        await api.delete(`/articles/${article.slug}`, ada)
        expect([titles(await next()), titles(await nextTagged())]).toEqual(range(2, () => [[], 0]))
      }

      await publish(apis[1], ada, 'Kept')
      expect(await Promise.all(apis.map((api) => api.stop()))).toEqual(range(2, () => [0, null]))
      const api = await start(shelf)
      expect((await api.get('/user', ada)).user.username).toBe('ada')
      expect(titles(await api.get('/articles?author=ada'))).toEqual([['Kept'], 1])
      await expectShelf(shelf, { user: 1, article: 1 })
    })
  },
)
