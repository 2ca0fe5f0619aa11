/** On a line of its own near the start of every log. */
export const BANNER = 'Concurrent Order N QUantum Electronic STructure';

/** Followed by the process's number, and on the next line by the reason. */
export const ABORT_MARKER = 'Error in process';
