/** Aborts at Ctrl-C or SIGTERM. The listeners stay: under npm Ctrl-C arrives twice, and must not cut a shutdown short. */
export function stopSignal(): AbortSignal {
  const stop = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => stop.abort());
  return stop.signal;
}
