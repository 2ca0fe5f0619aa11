// Playwright drives only its own build of Firefox, so the system's is driven by its Marionette protocol.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterFile } from '../support/clean-up.js';
import { scratchFolder } from '../support/scratch.js';

/** Firefox is to contact nothing but the test's server. */
const PREFERENCES = {
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'browser.newtabpage.enabled': false,
  'browser.region.network.url': '',
  'browser.region.update.enabled': false,
  'browser.safebrowsing.blockedURIs.enabled': false,
  'browser.safebrowsing.downloads.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.search.update': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'browser.startup.page': 0,
  'browser.topsites.contile.enabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'dom.push.connection.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'extensions.update.enabled': false,
  'devtools.console.stdout.content': true,
  'marionette.port': 0,
  'media.gmp-manager.updateEnabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'network.trr.mode': 5,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'toolkit.telemetry.enabled': false,
  'toolkit.telemetry.server': '',
};

/** Gives its port, and adds to `errors` what the scripts of pages throw or write to the console as an error. */
function start(errors: string[]): Promise<number> {
  const profile = scratchFolder();
  const lines = Object.entries(PREFERENCES).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});\n`);
  writeFileSync(join(profile, 'user.js'), lines.join(''));
  const firefox = spawn(
    process.env.FIREFOX ?? 'firefox-esr',
    ['--headless', '--no-remote', '--marionette', '--profile', profile, 'about:blank'],
    // A release takes the dummy address of its settings server only with this variable.
    { env: { ...process.env, HOME: profile, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' } },
  );
  afterFile(async () => firefox.kill() && (await once(firefox, 'exit')));
  return new Promise((resolve, reject) => {
    for (const input of [firefox.stdout, firefox.stderr])
      createInterface({ input }).on('line', (line) => {
        const port = /Listening on port (\d+)/.exec(line)?.[1];
        if (port) resolve(Number(port));
        if (/^(JavaScript error: |console\.error: .*)http:\/\/127/.test(line)) errors.push(line);
      });
    firefox.on('error', () => reject(new Error('This test needs firefox-esr, on PATH or named in $FIREFOX.')));
    firefox.on('exit', (code) => reject(new Error(`Firefox ended with code ${code}.`)));
  });
}

/** Each is its length in bytes, a colon, and JSON. */
async function* messagesOf(socket: AsyncIterable<Buffer>) {
  let rest = Buffer.alloc(0);
  for await (const chunk of socket) {
    rest = Buffer.concat([rest, chunk]);
    for (let colon; (colon = rest.indexOf(':')) > 0;) {
      const end = colon + 1 + Number(rest.toString('utf8', 0, colon));
      if (rest.length < end) break;
      yield JSON.parse(rest.toString('utf8', colon + 1, end));
      rest = rest.subarray(end);
    }
  }
}

export async function launchFirefox() {
  const errors: string[] = [];
  const socket = connect(await start(errors), '127.0.0.1');
  afterFile(() => socket.destroy());
  const messages = messagesOf(socket);
  const send = async (command: string, parameters: object) => {
    const text = JSON.stringify([0, 1, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(text)}:${text}`);
    const [, , error, result] = (await messages.next()).value;
    if (error) throw new Error(`${command}: ${error.message}`);
    return result?.value;
  };
  // Its greeting.
  await messages.next();
  await send('NewSession', { timeouts: { script: 100_000 } });
  return {
    errors,
    goto: (url: string) => send('Navigate', { url }),
    evaluate: <T>(work: () => T): Promise<Awaited<T>> =>
      send('ExecuteScript', { script: `return (${work.toString()})();`, args: [] }),
  };
}
