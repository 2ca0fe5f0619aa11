import * as v from 'valibot';
import { limitExceeded } from '../../domain/limit-error.js';
import { wideEncodingOf, decodeText } from '../../formats/text/encoding.js';
import { defineOperation, type Kind } from '../recipes/operation.js';

export type Pieces = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** A file's bytes, made piece by piece each time that it is called. Pieces should be tens of kilobytes, not lines. */
export type Content = () => Pieces;

export const CONTENT: Kind<Content> = { name: 'content' };

export const contentAsText = defineOperation({
  name: 'content.text',
  inputs: [CONTENT],
  args: v.null(),
  output: { name: 'text' } as Kind<string>,
  async run([content], _, { limits }) {
    const pieces: Uint8Array[] = [];
    let size = 0;
    for await (const piece of content()) {
      pieces.push(Buffer.from(piece));
      size += pieces.at(-1)!.length;
      if (size > limits.inlineTextBytes) {
        throw limitExceeded(
          'inlineTextBytes',
          `\`text\` serves files of up to ${limits.inlineTextBytes} bytes. Download this one from its \`url\`.`,
        );
      }
    }
    const bytes = Buffer.concat(pieces);
    const wide = wideEncodingOf(bytes);
    return wide ? new TextDecoder(wide).decode(bytes) : decodeText(bytes);
  },
});
