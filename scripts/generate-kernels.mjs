// Compiles each AssemblyScript kernel, and embeds it in a module, so that using it needs no I/O.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, runTool, whenChanged } from './shell.mjs';

/** In each, kernel/index.as.ts becomes generated/kernel.ts. */
const FOLDERS = [
  'src/domain/math',
  'src/domain/math/fft',
  'src/domain/geometry',
  'src/domain/states',
  'src/formats/text',
];
// Warning 112 is about passing vectors to JavaScript, which no kernel does.
const OPTIONS =
  '--enable simd,nontrapping-f2i --runtime stub --optimizeLevel 3 --shrinkLevel 0 --disableWarning 112'.split(' ');

for (const folder of FOLDERS) {
  const [kernel, generated] = [`${folder}/kernel`, `${folder}/generated`];
  const inputs = [
    ...readdirSync(join(root, kernel)).map((name) => `${kernel}/${name}`),
    'scripts/generate-kernels.mjs',
    'node_modules/assemblyscript/package.json',
  ].map((path) => readFileSync(join(root, path), 'utf8'));

  whenChanged(`${generated}/.generated`, inputs.join(), () => {
    const binary = `${generated}/kernel.wasm`;
    mkdirSync(join(root, generated), { recursive: true });
    runTool('assemblyscript', 'asc', [`${kernel}/index.as.ts`, '--outFile', binary, ...OPTIONS]);
    const bytes = readFileSync(join(root, binary)).join();
    writeFileSync(join(root, generated, 'kernel.ts'), `export const KERNEL_BYTES = new Uint8Array([${bytes}]);\n`);
  });
}
