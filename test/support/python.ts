import { execFileSync } from 'node:child_process';

export const PYTHON = process.env.PEER_PYTHON ?? '/usr/bin/python3';

/** Runs a script in the Python that has ASE and SciPy. It gets `data`, and what it sets `result` to comes back. */
export function python(script: string, data: unknown = null): any {
  const program = `import json, sys\ndata = json.load(sys.stdin)\n${script}\njson.dump(result, sys.stdout, default=lambda value: value.tolist())`;
  const options = { input: JSON.stringify(data), encoding: 'utf8', maxBuffer: 1 << 28 } as const;
  return JSON.parse(execFileSync(PYTHON, ['-c', program], options));
}
