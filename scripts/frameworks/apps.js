import * as check from './checks.js'

export const PACKAGES = [
  'next@16',
  'react@19',
  'react-dom@19',
  '@types/react@19',
  '@types/node@24',
  'typescript@6',
  '@sveltejs/kit@3',
  '@sveltejs/adapter-node@6',
  '@sveltejs/vite-plugin-svelte@7',
  'svelte@5',
  'vite@8',
  'react-router@8',
  '@react-router/dev@8',
  '@react-router/node@8',
  '@react-router/serve@8',
  'isbot@5',
  'nuxt@4',
  'bun@1.5',
  'deno@2.9',
]

const LISTEN = '--host 127.0.0.1 --port $PORT'

/**
 * Each app has the files of its `section` in docs/frameworks.md, and those of its folder here. `servers` are the commands
 * that serve it in production, with their checks. `output` is a folder that must run by itself, away from the project.
 */
export const APPS = {
  next: {
    section: 'Next.js',
    db: 'db.ts',
    build: 'next build',
    output: ['.next/standalone', 'node next/server.js', [check.routes(307), check.worker]],
    servers: {
      'next start --hostname 127.0.0.1': [
        check.routes(307),
        check.fullDisk,
        check.worker,
        check.visits,
        check.renaming('/', 'next'),
        check.nextActions,
      ],
    },
    dev: ['next dev --hostname 127.0.0.1', [check.routes(307), check.renaming('/', 'next')]],
  },
  sveltekit: {
    section: 'SvelteKit',
    db: 'src/lib/server/db.ts',
    append: { 'src/hooks.server.ts': "export { init } from './lib/server/init'" },
    build: 'vite build',
    servers: {
      'node build': [
        check.routes(303),
        check.fullDisk,
        check.worker,
        check.renaming('/'),
        check.svelteActions,
      ],
    },
    dev: [`vite dev ${LISTEN}`, [check.routes(303), check.renaming('/'), check.worker]],
  },
  'react-router': {
    section: 'React Router',
    db: 'app/db.server.ts',
    dependencies: ['@react-router/node', 'isbot'],
    build: 'react-router build',
    servers: {
      'react-router-serve build/server/index.js': [
        check.routes(302),
        check.fullDisk,
        check.renaming('/?index'),
      ],
    },
    dev: [`react-router dev ${LISTEN}`, [check.routes(302), check.renaming('/?index')]],
  },
  bun: {
    section: 'Bun',
    db: 'db.ts',
    servers: {
      'bun server.ts': [check.visits],
      'bun api.js': [check.routes(303), check.fullDisk, check.worker],
    },
    dev: ['bun --hot api.js', [check.routes(303)]],
  },
  deno: {
    section: 'Deno',
    db: 'db.ts',
    servers: {
      'deno run -A server.ts': [check.visits],
      'deno run -A api.js': [check.routes(303), check.fullDisk, check.worker],
    },
    dev: ['deno run -A --watch api.js', [check.routes(303)]],
  },
  nuxt: {
    section: 'Nuxt',
    db: 'server/db.ts',
    build: 'nuxt build',
    output: ['.output', 'node server/index.mjs', [check.routes(), check.fullDisk, check.visits]],
    servers: {},
    dev: [`nuxt dev ${LISTEN}`, [check.routes()]],
  },
}
