export async function register() {
  if (process.env.NEXT_RUNTIME === 'nodejs') {
    const [{ db }, { startWorker }] = await Promise.all([import('./db'), import('./scenes')])
    startWorker(db)
  }
}
