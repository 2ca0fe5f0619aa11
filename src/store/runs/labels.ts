import { badInput } from '../../domain/errors.js';

const LONGEST_LABEL = 200;

/** Checks the name of a project, a tag or a token, which is any short text on one line. */
export function checkLabel(text: string, what: 'project' | 'tag' | 'name'): string {
  const label = text.trim();
  if (label === '' || label.length > LONGEST_LABEL || /\p{Cc}/u.test(label)) {
    throw badInput(
      `A ${what} is 1 to ${LONGEST_LABEL} characters on one line; ${JSON.stringify(text.slice(0, 40))} is not.`,
    );
  }
  return label;
}
