// Opens a page in headless Chromium, unfolds all of it, and prints what happened as JSON.
//   node open-page.mjs FILE [--width PX] [--height PX] [--dark] [--screenshot OUT.png] [--pdf OUT.pdf]
//                           [--click SELECTOR]...
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';

const text = { type: 'string' };
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    width: text,
    height: text,
    screenshot: text,
    pdf: text,
    dark: { type: 'boolean' },
    click: { ...text, multiple: true },
  },
});
const url = pathToFileURL(positionals[0]).href;
const width = Number(options.width ?? 1240);
const profile = mkdtempSync(join(tmpdir(), 'panelrig-chromium-'));
const flags =
  `--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking
  --disable-component-update --disable-sync --remote-debugging-pipe --hide-scrollbars`.split(/\s+/);
if (process.getuid() === 0) flags.push('--no-sandbox');
const browser = spawn('chromium-headless-shell', [...flags, `--user-data-dir=${profile}`], {
  stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
});

const errors = [];
const requests = [];
const waiting = new Map();
const listeners = {
  'Runtime.exceptionThrown': (e) => errors.push(e.exceptionDetails.exception?.description),
  'Runtime.consoleAPICalled': (e) => errors.push(e.args.map((arg) => arg.value).join(' ')),
  'Log.entryAdded': (e) => errors.push(e.entry.text),
  'Network.requestWillBeSent': ({ request }) => {
    if (request.url !== url && !request.url.startsWith('data:')) requests.push(request.url);
  },
};

let unread = '';
browser.stdio[4].setEncoding('utf8').on('data', (piece) => {
  const messages = (unread + piece).split('\0');
  unread = messages.pop();
  for (const message of messages.map((json) => JSON.parse(json))) {
    if (message.error) throw new Error(message.error.message);
    waiting.get(message.id ?? message.method)?.(message.result);
    listeners[message.method]?.(message.params);
  }
});

const arrival = (key) => new Promise((resolve) => waiting.set(key, resolve));
let lastId = 0;
let sessionId = undefined;
function send(method, params = {}) {
  browser.stdio[3].write(`${JSON.stringify({ id: ++lastId, sessionId, method, params })}\0`);
  return arrival(lastId);
}

async function inPage(script) {
  const call = { expression: `(${script})()`, awaitPromise: true, returnByValue: true };
  return (await send('Runtime.evaluate', call)).result.value;
}

async function load() {
  const { targetId } = await send('Target.createTarget', { url: 'about:blank' });
  ({ sessionId } = await send('Target.attachToTarget', { targetId, flatten: true }));
  for (const domain of ['Page', 'Runtime', 'Log', 'Network']) await send(`${domain}.enable`);
  const screen = { width, height: 900, deviceScaleFactor: 1, mobile: false };
  await send('Emulation.setDeviceMetricsOverride', screen);
  const scheme = { name: 'prefers-color-scheme', value: options.dark ? 'dark' : 'light' };
  await send('Emulation.setEmulatedMedia', { features: [scheme] });
  await Promise.all([arrival('Page.loadEventFired'), send('Page.navigate', { url })]);
}

async function saveViews() {
  const save = (path, { data }) => writeFileSync(path, Buffer.from(data, 'base64'));
  if (options.screenshot) {
    const { cssContentSize } = await send('Page.getLayoutMetrics');
    const height = Number(options.height ?? cssContentSize.height);
    const view = { clip: { x: 0, y: 0, width, height, scale: 1 }, captureBeyondViewport: true };
    save(options.screenshot, await send('Page.captureScreenshot', view));
  }
  if (options.pdf) save(options.pdf, await send('Page.printToPDF', { preferCSSPageSize: true }));
}

/* global document, innerWidth */
async function unfoldAndRead() {
  const closed = () => document.querySelectorAll('details:not([open])');
  for (let parts = closed(); parts.length > 0; parts = closed()) {
    const opened = [...parts].map((details) => {
      details.open = true;
      return new Promise((resolve) => details.addEventListener('toggle', resolve));
    });
    await Promise.all(opened);
  }
  await Promise.all([...document.images].map((image) => image.decode()));
  const count = (selector) => document.querySelectorAll(selector).length;
  return {
    text: document.body.innerText,
    too_wide: document.documentElement.scrollWidth > innerWidth,
    waveforms: count('.waveform'),
    margin_bars: count('.bar'),
    trends: count('polyline'),
    pictures: count('img'),
  };
}

await load();
for (const selector of options.click ?? []) {
  await inPage(`() => document.querySelector(${JSON.stringify(selector)}).click()`);
}
await saveViews();
const seen = await inPage(unfoldAndRead);
console.log(JSON.stringify({ errors, requests, ...seen }));
sessionId = undefined;
send('Browser.close');
await once(browser, 'exit');
rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
