// Draws balls, sticks and triangles into pixels with a depth buffer. It needs no WebGL, which remote desktops often
// lack, and its work grows with the pixels covered, so a great many small atoms are cheap.
import { cross, dot, type Vector } from '../geometry/vector.js';
import { projectionOf, scaleOf, type Camera, type Size } from './camera.js';
import { mix, type Colour } from './colours.js';
import type { Shapes, Stick, Surface } from './shapes.js';

/** The most that far shapes fade into the background, and the least depth in Å that this takes. */
const FADE = { most: 0.35, depth: 20 };

/** A colour as it is lit from the upper left, where the unit normal is x to the right, y down and z to the viewer. */
function lit(colour: Colour, x: number, y: number, z: number): Colour {
  const diffuse = (0.46 + 0.58 * Math.max(0, -0.35 * x - 0.45 * y + 0.82 * z)) * Math.min(1, 0.62 + 0.9 * z);
  let gloss = Math.max(0, -0.26 * x - 0.33 * y + 0.907 * z);
  for (let squarings = 0; squarings < 6; squarings++) gloss *= gloss;
  const white = 130 * gloss;
  return (
    (Math.min(255, (colour >> 16) * diffuse + white) << 16) |
    (Math.min(255, ((colour >> 8) & 255) * diffuse + white) << 8) |
    Math.min(255, (colour & 255) * diffuse + white)
  );
}

export class Raster implements Size {
  /** Red, green, blue and alpha of each pixel, row by row. */
  readonly pixels: Uint8ClampedArray<ArrayBuffer>;
  readonly #heights: Float32Array;
  readonly #colours: Int32Array;
  /** Of the nearest translucent surface: its height, and its colour under its opacity in the top byte. */
  readonly #surfaceHeights: Float32Array;
  readonly #surfaceColours: Uint32Array;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    const count = width * height;
    this.pixels = new Uint8ClampedArray(4 * count);
    this.#heights = new Float32Array(count);
    this.#colours = new Int32Array(count);
    this.#surfaceHeights = new Float32Array(count);
    this.#surfaceColours = new Uint32Array(count);
  }

  /** `hairline` is the least width of a stick, in pixels. */
  draw(shapes: Shapes, camera: Camera, background: Colour, hairline = 1): void {
    const [place, scale] = [projectionOf(camera, this), scaleOf(camera, this)];
    this.#heights.fill(-Infinity);
    this.#surfaceHeights.fill(-Infinity);
    for (const { centre, radius, colour } of shapes.balls)
      this.#ball(place(centre), Math.max(0.75, scale * radius), colour);
    const drawSticks = (sticks: readonly Stick[], least: number) => {
      for (const stick of sticks) {
        const radius = Math.max(least, scale * stick.radius);
        this.#stick(place(stick.from), place(stick.to), radius, stick.endRadius < stick.radius ? 0 : radius, stick);
      }
    };
    drawSticks(shapes.sticks, 0.5);
    drawSticks(shapes.cellEdges, Math.max(0.6, hairline / 2));
    for (const surface of shapes.surfaces) this.#surface(surface, camera, place);
    this.#compose(background, FADE.depth * scale);
  }

  #ball(centre: Vector, radius: number, colour: Colour): void {
    const { width, height } = this;
    const heights = this.#heights;
    const x = centre[0] - 0.5;
    const y = centre[1] - 0.5;
    const z = centre[2];
    const lastRow = Math.min(height - 1, y + radius);
    for (let row = Math.max(0, Math.ceil(y - radius)); row <= lastRow; row++) {
      const dy = row - y;
      const chord = radius * radius - dy * dy;
      const reach = Math.sqrt(chord);
      const last = Math.min(width - 1, x + reach);
      for (let column = Math.max(0, Math.ceil(x - reach)); column <= last; column++) {
        const at = row * width + column;
        if (heights[at] >= z + reach) continue;
        const dx = column - x;
        const dz = Math.sqrt(Math.max(0, chord - dx * dx));
        if (heights[at] >= z + dz) continue;
        heights[at] = z + dz;
        this.#colours[at] = lit(colour, dx / radius, dy / radius, dz / radius);
      }
    }
  }

  /** Meets the ray of each pixel with the cone, and else with the flat end at `from`. */
  #stick(from: Vector, to: Vector, radius: number, endRadius: number, stick: Stick): void {
    const { colour, endColour } = stick;
    const { width, height } = this;
    const heights = this.#heights;
    const x = from[0] - 0.5;
    const y = from[1] - 0.5;
    const z = from[2];
    const spanX = to[0] - from[0];
    const spanY = to[1] - from[1];
    const length = Math.sqrt(spanX ** 2 + spanY ** 2 + (to[2] - z) ** 2);
    if (length === 0) return;
    const ax = spanX / length;
    const ay = spanY / length;
    const az = (to[2] - z) / length;
    const slope = (endRadius - radius) / length;
    const a = 1 - az * az * (1 + slope * slope);
    const top = Math.max(z, to[2]) + radius;
    const isLevel = Math.abs(spanY) < 1e-6;
    const halfRow = isLevel ? Infinity : (radius * Math.sqrt(spanX ** 2 + spanY ** 2)) / Math.abs(spanY);
    const left = Math.max(0, x + Math.min(0, spanX) - radius);
    const right = Math.min(width - 1, x + Math.max(0, spanX) + radius);
    const lastRow = Math.min(height - 1, y + Math.max(0, spanY) + radius);
    for (let row = Math.max(0, Math.ceil(y + Math.min(0, spanY) - radius)); row <= lastRow; row++) {
      const dy = row - y;
      const middle = isLevel ? x : x + (dy * spanX) / spanY;
      const last = Math.min(right, middle + halfRow);
      for (let column = Math.ceil(Math.max(left, middle - halfRow)); column <= last; column++) {
        const at = row * width + column;
        if (heights[at] >= top) continue;
        const dx = column - x;
        const flat = dx * ax + dy * ay;
        const flatRadius = radius + slope * flat;
        const b = az * (flat + flatRadius * slope);
        let dz = (b + Math.sqrt(b * b - a * (dx * dx + dy * dy - flat * flat - flatRadius * flatRadius))) / a;
        const along = flat + dz * az;
        if (along >= 0 && along <= length) {
          if (heights[at] >= z + dz) continue;
          const axial = along + slope * (radius + slope * along);
          const nx = dx - axial * ax;
          const ny = dy - axial * ay;
          const nz = dz - axial * az;
          const size = Math.sqrt(nx * nx + ny * ny + nz * nz) || 1;
          const own = 2 * along < length ? colour : endColour;
          this.#colours[at] = stick.radius > 0 ? lit(own, nx / size, ny / size, nz / size) : own;
        } else {
          dz = -flat / az;
          if (!(az < 0) || dx * dx + dy * dy + dz * dz > radius * radius || heights[at] >= z + dz) continue;
          this.#colours[at] = lit(colour, -ax, -ay, -az);
        }
        heights[at] = z + dz;
      }
    }
  }

  #surface(
    { vertices, normals, triangles, colour, opacity }: Surface,
    camera: Camera,
    place: (point: Vector) => Vector,
  ): void {
    const { width, height } = this;
    const heights = this.#surfaceHeights;
    const out = cross(camera.right, camera.up);
    const alpha = Math.round(255 * opacity) << 24;
    // x, y, z and the normal of each vertex, as the picture has them.
    const v = new Float64Array(2 * vertices.length);
    for (let at = 0; at < vertices.length; at += 3) {
      const normal = [normals[at], normals[at + 1], normals[at + 2]];
      const size = Math.sqrt(dot(normal, normal)) || 1;
      const point = place([vertices[at], vertices[at + 1], vertices[at + 2]]);
      v[2 * at] = point[0] - 0.5;
      v[2 * at + 1] = point[1] - 0.5;
      v[2 * at + 2] = point[2];
      v[2 * at + 3] = dot(normal, camera.right) / size;
      v[2 * at + 4] = -dot(normal, camera.up) / size;
      v[2 * at + 5] = dot(normal, out) / size;
    }
    for (let first = 0; first < triangles.length; first += 3) {
      const a = 6 * triangles[first];
      const b = 6 * triangles[first + 1];
      const c = 6 * triangles[first + 2];
      const area = (v[b] - v[a]) * (v[c + 1] - v[a + 1]) - (v[c] - v[a]) * (v[b + 1] - v[a + 1]);
      if (area === 0) continue;
      const left = Math.max(0, Math.ceil(Math.min(v[a], v[b], v[c])));
      const right = Math.min(width - 1, Math.max(v[a], v[b], v[c]));
      const lastRow = Math.min(height - 1, Math.max(v[a + 1], v[b + 1], v[c + 1]));
      for (let row = Math.max(0, Math.ceil(Math.min(v[a + 1], v[b + 1], v[c + 1]))); row <= lastRow; row++) {
        for (let column = left; column <= right; column++) {
          const ofB = ((column - v[a]) * (v[c + 1] - v[a + 1]) - (v[c] - v[a]) * (row - v[a + 1])) / area;
          const ofC = ((v[b] - v[a]) * (row - v[a + 1]) - (column - v[a]) * (v[b + 1] - v[a + 1])) / area;
          const ofA = 1 - ofB - ofC;
          if (Math.min(ofA, ofB, ofC) < -1e-9) continue;
          const at = row * width + column;
          const z = ofA * v[a + 2] + ofB * v[b + 2] + ofC * v[c + 2];
          if (z <= heights[at] || z <= this.#heights[at]) continue;
          const nx = ofA * v[a + 3] + ofB * v[b + 3] + ofC * v[c + 3];
          const ny = ofA * v[a + 4] + ofB * v[b + 4] + ofC * v[c + 4];
          const nz = ofA * v[a + 5] + ofB * v[b + 5] + ofC * v[c + 5];
          // The inside of a surface is lit like its outside.
          const size = (nz < 0 ? -1 : 1) * (Math.sqrt(nx * nx + ny * ny + nz * nz) || 1);
          heights[at] = z;
          this.#surfaceColours[at] = alpha | lit(colour, nx / size, ny / size, nz / size);
        }
      }
    }
  }

  #compose(background: Colour, leastDepth: number): void {
    const { pixels } = this;
    const heights = this.#heights;
    let front = -Infinity;
    let back = Infinity;
    for (let at = 0; at < heights.length; at++) {
      if (heights[at] > front) front = heights[at];
      if (heights[at] < back && heights[at] > -Infinity) back = heights[at];
    }
    const fading = FADE.most / Math.max(leastDepth, front - back);
    for (let at = 0; at < heights.length; at++) {
      let colour = background;
      if (heights[at] > -Infinity) colour = mix(this.#colours[at], background, fading * (front - heights[at]));
      if (this.#surfaceHeights[at] > -Infinity)
        colour = mix(colour, this.#surfaceColours[at] & 0xffffff, (this.#surfaceColours[at] >>> 24) / 255);
      pixels[4 * at] = colour >> 16;
      pixels[4 * at + 1] = (colour >> 8) & 255;
      pixels[4 * at + 2] = colour & 255;
      pixels[4 * at + 3] = 255;
    }
  }
}
