// Poppler reads the PDFs, as a journal's tools would.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { expect, it } from 'vitest';
import { conquestdb } from '../support/cli.js';
import { EXAMPLES, scratchFolder } from '../support/scratch.js';

const folder = scratchFolder();
const tool = (name: string, ...args: string[]) => execFileSync(name, args, { maxBuffer: 1e8 });

function plot(file: string, run: string, ...args: string[]) {
  const path = join(folder, file);
  const { status, stderr } = conquestdb(['plot', join(EXAMPLES, run), ...args, '--width', '85mm', '-o', path], {
    cwd: folder,
  });
  expect(status, stderr).toBe(0);
  return path;
}

it('has vectors and an embedded font on a page of the size asked for', () => {
  const path = plot('bands.pdf', 'si-bands', 'bands', '--height', '2in');
  expect(String(tool('pdfinfo', path))).toMatch(/Pages: +1\n[^]*Page size: +240\.94\d* x 144 pts/);
  expect(String(tool('pdffonts', path)).trim().split('\n').slice(2)).toEqual([
    expect.stringMatching(/\+DejaVuSans .* yes yes yes/),
  ]);
  expect(
    String(tool('pdfimages', '-list', path))
      .trim()
      .split('\n'),
  ).toHaveLength(2);
  expect(String(tool('pdftotext', path, '-'))).toContain('Γ');
});

it('looks like the PNG of the same figure', () => {
  const args = ['slices', '--stacked', '--count', '3', '--contours', '3', '--dpi', '200'];
  const pictures = [
    tool('pdftoppm', '-r', '200', '-png', plot('stack.pdf', 'mno-afm', ...args)),
    readFileSync(plot('stack.png', 'mno-afm', ...args)),
  ].map((png) => decode(png));
  const [{ width, height }] = pictures.toSorted((a, b) => a.height - b.height);
  let [inked, unlike] = [0, 0];
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width - 1; x++) {
      const [a, b] = pictures.map((each) => each.data[(y * each.width + x) * each.channels + 1]);
      if (b < 200) inked++;
      if (Math.abs(a - b) > 100) unlike++;
    }
  }
  expect(inked).toBeGreaterThan(0.1 * width * height);
  expect(unlike).toBeLessThan(0.1 * inked);
});
