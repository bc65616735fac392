import { chromium } from 'playwright-core'
import { afterAll, expect, onTestFinished } from 'vitest'
import { CHROMIUM, need } from './needs.js'

/** The tests of a file share one Chromium, which is slow to start. The result opens a page that shares nothing else. */
export function useChromium(options = {}) {
  let launched
  afterAll(async () => (await launched)?.close())
  return async (context, url) => {
    need(context, 'chromium')
    launched ??= chromium.launch({
      executablePath: CHROMIUM,
      args: ['--disable-background-networking'],
      ...options,
    })
    const page = await (await launched).newPage()
    onTestFinished(() => page.close())
    const [requests, errors] = [[], []]
    page
      .on('request', (request) => requests.push(request.url()))
      .on('pageerror', (error) => errors.push(error))
    await page.goto(url)
    return {
      page,
      requests,
      errors,
      textOf: (selector) => expect.poll(() => page.locator(selector).first().textContent()),
    }
  }
}
