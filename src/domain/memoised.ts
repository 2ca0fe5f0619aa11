const MAX_KEPT = 10_000;
const LONGEST_KEPT = 500;

/** Remembers the results of a pure function of short text. The 300 keys of one run are nearly those of the next. */
export function memoised<T>(compute: (text: string) => T): (text: string) => T {
  const results = new Map<string, T>();
  return (text) => {
    let result = results.get(text);
    if (result !== undefined) return result;
    result = compute(text);
    if (results.size >= MAX_KEPT) results.clear();
    if (text.length <= LONGEST_KEPT) results.set(text, result);
    return result;
  };
}
