import { coloursOf } from './colours.js';
import { ARROW_RADIUS, axisLabelsOf, BOND_RADIUS, edgesOf, THEMES, type Picture } from './painter.js';
import { cross, plus, radiusOf, type Surface, type Vector } from './scene.js';

export interface Projection {
  /** Pixels to the Å. */
  readonly scale: number;
  /** Gives x and y on the canvas, and the height above it. */
  readonly place: (point: Vector) => Vector;
}

interface Mark {
  readonly height: number;
  readonly draw: (context: CanvasRenderingContext2D) => void;
}

function trace(context: CanvasRenderingContext2D, points: readonly Vector[]): void {
  context.beginPath();
  for (const [x, y] of points) context.lineTo(x, y);
}

function line(from: Vector, to: Vector, strokeStyle: string, lineWidth: number): Mark {
  return {
    height: (from[2] + to[2]) / 2,
    draw(context) {
      trace(Object.assign(context, { strokeStyle, lineWidth }), [from, to]);
      context.stroke();
    },
  };
}

function triangle(corners: readonly Vector[], fillStyle: string, shade = 0): Mark {
  return {
    height: (corners[0][2] + corners[1][2] + corners[2][2]) / 3,
    draw(context) {
      trace(context, corners);
      for (const style of [fillStyle, `rgb(0 0 0 / ${shade})`]) Object.assign(context, { fillStyle: style }).fill();
    },
  };
}

function disc([x, y, height]: Vector, radius: number, fillStyle: string, strokeStyle: string, lineWidth: number): Mark {
  return {
    height,
    draw(context) {
      Object.assign(context, { fillStyle, strokeStyle, lineWidth }).beginPath();
      context.arc(x, y, radius, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    },
  };
}

function text(content: string, [x, y]: Vector, fillStyle: string): Mark {
  return { height: Number.MAX_VALUE, draw: (context) => Object.assign(context, { fillStyle }).fillText(content, x, y) };
}

function arrow(from: Vector, to: Vector, colour: string, width: number): Mark[] {
  const along = plus(to, from, -1);
  const step = width / (Math.hypot(along[0], along[1]) || 1);
  const neck = plus(to, along, -Math.min(1, 2 * step));
  const wings = [1.1, -1.1].map((side) => plus(neck, [along[1], -along[0], 0], side * step));
  // A shaft that goes through an atom lies behind it.
  return [{ ...line(from, neck, colour, width), height: Math.min(from[2], to[2]) }, triangle([to, ...wings], colour)];
}

function facets({ vertices, triangles, colour }: Surface, { place }: Projection): Mark[] {
  const points = Array.from({ length: vertices.length / 3 }, (_, at) => place(vertices.slice(3 * at, 3 * at + 3)));
  return Array.from({ length: triangles.length / 3 }, (_, at) => {
    const [a, b, c] = triangles.slice(3 * at, 3 * at + 3).map((vertex) => points[vertex]);
    const normal = cross(plus(b, a, -1), plus(c, a, -1));
    return triangle([a, b, c], colour, 0.5 * (1 - Math.abs(normal[2]) / (Math.hypot(...normal) || 1)));
  });
}

/** From the back to the front. */
export function drawFlat(context: CanvasRenderingContext2D, picture: Picture, projection: Projection): void {
  const { scene, arrows, surfaces, picked, themeName } = picture;
  const { scale, place } = projection;
  const theme = THEMES[themeName];
  const colours = coloursOf(scene.species);
  const halfBond = (at: number, vector: Vector, sign: number): Mark => {
    const { position, species } = scene.atoms[at];
    const shares = [Math.min(0.5, radiusOf(species) / Math.hypot(...vector)), 0.5];
    const [from, to] = shares.map((share) => place(plus(position, vector, sign * share)));
    return line(from, to, colours.get(species)!, 2 * BOND_RADIUS * scale);
  };
  const marks = [
    ...edgesOf(scene.cell).map(([from, to]) => line(place(from), place(to), theme.line, 1)),
    ...axisLabelsOf(scene.cell).map((label) => text(label.text, place(label.position), theme.line)),
    ...scene.bonds.flatMap(({ from, to, vector }) => [halfBond(from, vector, 1), halfBond(to, vector, -1)]),
    ...arrows.flatMap(({ from, to, colour }) => arrow(place(from), place(to), colour, 2 * ARROW_RADIUS * scale)),
    ...surfaces.flatMap((surface) => facets(surface, projection)),
    ...scene.atoms.map(({ number, position, species }) => {
      const [rim, width] = picked.includes(number) ? [theme.picked, 4] : [theme.line, 1];
      return disc(place(position), scale * radiusOf(species), colours.get(species)!, rim, width);
    }),
  ];
  Object.assign(context, {
    fillStyle: theme.background,
    font: '14px sans-serif',
    textAlign: 'center',
    textBaseline: 'middle',
  });
  context.fillRect(0, 0, context.canvas.clientWidth, context.canvas.clientHeight);
  for (const { draw } of marks.sort((a, b) => a.height - b.height)) draw(context);
}
