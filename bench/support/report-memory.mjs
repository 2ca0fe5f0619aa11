// Loaded into a measured process: tells its peak resident memory in MB (10⁶ bytes), all threads counted.
import { existsSync, readFileSync, writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

const STATUS = '/proc/self/status';

/** On Linux `maxRSS` starts at the size of the process that started this one, and `VmHWM` does not. */
function peakKilobytes() {
  return existsSync(STATUS)
    ? Number(/VmHWM:\s+(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1])
    : process.resourceUsage().maxRSS;
}

if (isMainThread) process.on('exit', () => writeSync(3, String((peakKilobytes() * 1024) / 1e6)));
